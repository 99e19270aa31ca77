import cython

from .seats cimport Seats

cdef int STEPS_A_CALL, NOBODY, CLOSED, HELD, LOOSE, INFINITY

cdef class Proposals(Seats):
    cdef bint levelled, searched
    cdef int unwoken, searching_count, frontier_count, put_off_count
    cdef long long visit
    cdef long long[::1] proposer_visit, receiver_visit
    cdef int[::1] stamp, cursor, searching, via_seat, via_pair, via_owner
    cdef int[::1] frontier, put_off, bucket, next_in_bucket

    cdef bint work(self, long long limit) except -1 nogil
    cdef inline int serve_waiting(self) except -1 nogil
    cdef inline int serve_searching(self) except -1 nogil
    cdef int move_on(self, int a) except -1 nogil
    cdef inline bint open_tie(self, int a) except -1 nogil
    cdef inline int next_loose(self, int a) except -2 nogil
    cdef inline bint take_free_seats(self, int a) except -1 nogil
    cdef inline int search(self, int root) except -1 nogil
    cdef inline int reach_from(self, int a, int level) except -2 nogil
    cdef inline int admit(self, int b) except -2 nogil
    cdef inline int reach_through(self, int b, int level) except -2 nogil
    cdef inline int augment(self, int root, int b) except -1 nogil
    @cython.locals(pairs="int[::1]")
    cpdef held_pairs(self)
