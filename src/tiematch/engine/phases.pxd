import cython

from .paths cimport Paths

cdef int NOBODY, NO_LEVEL, DEAD_END, LOOSE

cdef class Phases(Paths):
    cdef int searching_count, reached_count
    cdef long long shortfall
    cdef int[::1] searching, reached, layer, next_pair, receiver_layer, next_seat

    @cython.locals(found=bint)
    cdef inline bint phase(self) except -1 nogil
    @cython.locals(kept=int)
    cdef inline int count_shortfall(self) except -1 nogil
    cdef inline int enter(self, int a, int layer) except -1 nogil
    @cython.locals(found=bint, new=bint)
    cdef inline bint spread_from(self, int a) except -1 nogil
    cdef inline int descend(self, int root) except -1 nogil
    cdef inline bint leads_down(self, int seat, int layer) except -1 nogil
    cdef inline int flatten_levels(self) except -1 nogil
