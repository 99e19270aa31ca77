import cython

from .sorting cimport prefetch

cdef int NOBODY

@cython.locals(
    mark="int[::1]", unsettled="int[::1]", own="int[::1]", low="int[::1]", next_arc="int[::1]",
    end_arc="int[::1]", size=int, node=int, root=int, depth=int, count=int, unsettled_count=int,
    place=int,
)
cpdef strong_components(const int[::1] start, const int[::1] head)

@cython.locals(stack="int[::1]")
cpdef spread(const int[::1] start, const int[::1] head, unsigned char[::1] marked)

@cython.locals(height="int[::1]")
cpdef heights(const int[::1] start, const int[::1] head)

@cython.locals(size=int, queue="int[::1]", is_queued="int[::1]", first=int, end=int, node=int,
               arc=int, steps="long long")
cpdef bint least_distances(const int[::1] start, const int[::1] head, const long long[::1] cost,
                           long long[::1] distance, long long most_steps) except -1
