import cython

cdef int NOBODY, CHANCES
cdef long long NOT_FOR_IT

@cython.final
cdef class Admissions:
    cdef const int[::1] start, seats, student, project, standing, room, first_seat
    cdef const int[::1] supervisor, has_order, projects, first_project
    cdef const int[::1] first_cap, cap, first_stage, first_place, kind
    cdef int[::1] following, chances, seated, load, supervisor_room, cap_room, stage_load, place_pair
    cdef long long[::1] key, place_key

    @cython.locals(first=int, student=int, _=int)
    cpdef run(self)
    @cython.locals(key="long long", pair=int, project=int)
    cdef inline int propose(self, int student) except -2 nogil
    @cython.locals(project=int, entry=int)
    cdef inline int count(self, int pair, int change) except -1 nogil
    @cython.locals(seat=int, last=int)
    cdef inline int release(self, int pair) except -2 nogil
    @cython.locals(project=int, entry=int, supervisor=int)
    cdef inline int beyond_a_limit(self, int pair) except -2 nogil
    @cython.locals(seat=int, pair=int, entry=int, is_in=bint)
    cdef inline int worst_in(self, int project, int cap, int worst) except -2 nogil
    @cython.locals(key="long long", first=int, stage=int, top=int, end=int, place=int, child=int, loser=int)
    cdef inline int through_the_stages(self, int pair) except -2 nogil
