import cython

from .balancing cimport Balancing
from .seating cimport Seating

cdef int FREE, FROZEN, NOWHERE, INFINITY, DRAWS
cdef int CHAIN, ANOTHER_HOST, MOST_LINKS, MOST_FAULTS
cdef long long PENALTY, MODULUS, MOST_STEPS_A_MOVE

cdef class Annealing:
    cdef readonly Seating seating
    cdef Balancing balancing
    cdef long long random, prize
    cdef readonly long long energy, best_energy, best_faults
    cdef readonly int best_placed
    cdef readonly int[::1] best
    cdef int stray_count
    cdef int[::1] exponential, another_tie, strays
    cdef unsigned char[::1] strayed

    cpdef advance(self, long long steps, long long temperature, int enough_placed)
    cdef inline int below(self, int count) except -1 nogil
    cdef inline bint chance(self, int percent) except -1 nogil
    cdef inline bint try_move(self, long long limit) except -1 nogil
    cdef inline int stride(self, int b) except -1 nogil
    cdef inline int rival(self, int b) except -1 nogil
    cdef inline bint shift(self, int b, int upward, int ties) except -1 nogil
    cdef inline int touch_faults(self) except -1 nogil
    cdef inline bint has_unmet_claim(self, int a) except -1 nogil
    cdef inline bint has_free_seat(self, int b) except -1 nogil
    cdef inline bint mend_a_fault(self, int upward) except -1 nogil
    cdef inline bint fill_a_seat(self) except -1 nogil
    cdef inline bint meet_a_claim(self) except -1 nogil
    cdef inline int conclude(self, bint accepted) except -1 nogil
    @cython.locals(faults=cython.longlong, energy=cython.longlong)
    cdef inline int account(self) except -1 nogil
