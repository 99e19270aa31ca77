import cython

cdef int NOBODY, MOST_PROMOTIONS, STUDENTS_A_CALL

@cython.final
cdef class Promotions:
    cdef const int[::1] start, host, standing, room, head, limit, has_order
    cdef const int[::1] projects, project_start, seat_start
    cdef int[::1] load, total, following, place, chances
    cdef long long[::1] seats

    @cython.locals(count=int, done=int, end=int, first=int, student=int)
    cpdef run(self)
    @cython.locals(key="long long", project=int)
    cdef inline int propose(self, int student) except -2 nogil
    @cython.locals(hole=int)
    cdef inline int push(self, int project, long long key) except -1 nogil
    @cython.locals(student=int, hole=int, child=int)
    cdef inline int pop(self, int project) except -1 nogil
