import cython

from .sorting cimport prefetch

cdef int NEVER, BATCH

cdef class Precedence:
    cdef bint strong
    cdef int proposer_count, receiver_count, move_count, count
    cdef const int[::1] start, rank, twin, receiver_start, receiver_rank
    cdef const int[::1] move_rotation, move_cutoff, next_move
    cdef int[::1] arrives, latest, earlier, later, ahead

    @cython.locals(result="int[::1]")
    cpdef departures(self, const int[::1] pairs)
    @cython.locals(going_on=int)
    cdef inline int fetch_moves(self, int first, int count) except -1 nogil
    cdef inline int time_receiver(self, int b) except -1 nogil
    cdef inline int add_for_proposer(self, int a) except -1 nogil
    cdef inline int add(self, int earlier, int later) except -1 nogil
    cdef inline int rotation_within(self, int move, int bound) except -3 nogil
