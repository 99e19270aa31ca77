import cython

cdef int ROOT

@cython.final
cdef class Nesting:
    cdef const int[::1] start, member
    cdef int[::1] leaf, seen, size, child
    cdef readonly int[::1] parent, group, is_whole, found_in
    cdef readonly int count

    @cython.locals(at=int, group=int, pieces=int, entry=int, slot=int)
    cpdef add(self, const int[::1] order, const int[::1] most, const int[::1] is_needed)
