import cython

from .proposals cimport Proposals
from .seats cimport Seats
from .sorting cimport prefetch

cdef int CLOSED, HELD, LOOSE, OFFERED, PASSED, OFF_STACK, FROZEN, INFINITY, AHEAD

cdef class Implications(Seats):
    cdef readonly bint begun
    cdef readonly int pending_count
    cdef int[::1] pending_pair, pending_owner

    cdef inline int imply(self, int a, int pair, int kind) except -1 nogil
    cdef int lose(self, int a, int pair) except -1 nogil

cdef class RotationSearch(Proposals):
    cdef readonly Implications implied
    cdef readonly int next_root, stack_count, group_count
    cdef readonly int[:] cutoff, cut_start, cut_end, depth
    cdef readonly int[::1] stack, stack_mark, pending_mark, waiting_mark, searching_mark
    cdef int[:] last_move
    cdef readonly int rotation_count, move_count, arrival_count
    cdef readonly int[::1] move_rotation, move_cutoff, next_move
    cdef readonly int[::1] arrival_pair, arrival_left, arrival_right
    cdef readonly unsigned char[::1] arrival_held

    cdef bint work(self, long long limit) except -1 nogil
    cdef int move_on(self, int a) except -1 nogil
    cdef inline int follow_implication(self) except -1 nogil
    cdef inline int fetch_for_pending(self, int top) except -1 nogil
    cdef inline bint applies(self, int kind, int pair) except -1 nogil
    cdef inline int push(self, int agent) except -1 nogil
    cdef inline int freeze(self) except -1 nogil
    cdef inline int commit(self) except -1 nogil
    cdef inline int fetch_arrivals(self, int i) except -1 nogil
    cdef inline int log_move(self, int agent) except -1 nogil
    @cython.locals(tight=bint)
    cdef inline int log_arrivals(self, int a) except -1 nogil
