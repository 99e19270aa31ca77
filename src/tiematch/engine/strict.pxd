import cython

cdef int NOBODY, PROPOSERS_A_CALL, RANK, OWNER, PAIR

cdef class DeferredAcceptance:
    cdef const int[::1] start, partner, partner_rank, quota, seat_start
    cdef int[::1] following, bound
    cdef int[:, ::1] seats
    cdef int done

    @cython.locals(count=int, end=int, a=int)
    cpdef bint advance(self) except -1
    @cython.locals(pair=int)
    cdef inline int propose(self, int a) except -2 nogil
    @cython.locals(hole=int, child=int, field=int)
    cdef inline int seat(self, int b, int a, int pair) except -2 nogil
