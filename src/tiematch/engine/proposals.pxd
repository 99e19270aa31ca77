import cython

from .paths cimport Paths
from .phases cimport Phases
from .seats cimport Seats
from .sorting cimport prefetch
from .waves cimport Waves

cdef int STEPS_A_CALL, HELD, INFINITY, SHORT, AHEAD

cdef class Proposals:
    cdef readonly Seats seats
    cdef Paths paths
    cdef Phases phases
    cdef Waves waves
    cdef bint in_round, is_tick_due
    cdef int unwoken
    cdef long long phase_price, last_phase, last_wave, usual_cost

    cdef bint work(self, long long limit) except -1 nogil
    @cython.locals(cost="long long")
    cdef inline int search_singly(self) except -1 nogil
    cdef inline int serve_waiting(self) except -1 nogil
    cdef inline int wake_next(self) except -1 nogil
    cdef inline int fetch_for_waiting(self, int top) except -1 nogil
    @cython.locals(first=int, filled=int)
    cdef bint serve_abreast(self, int mark) except -1 nogil
    cdef inline int serve_searching(self) except -1 nogil
    @cython.locals(considered=bint)
    cdef int move_on(self, int a) except -1 nogil
    cdef inline bint open_tie(self, int a) except -1 nogil
    @cython.locals(spare="long long", is_spent=bint, is_full=bint)
    cpdef bint is_refuted(self) except -1
    @cython.locals(pairs="int[::1]")
    cpdef held_pairs(self)
