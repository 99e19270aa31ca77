from .frontier cimport Frontier
from .seating cimport Seating

cdef int NOWHERE

cdef class Balancing:
    cdef Seating seating
    cdef readonly int awake
    cdef Frontier frontier
    cdef int[::1] via_agent, via_pair

    cdef inline bint balance(self, long long limit, long long last_step) except -1 nogil
    cdef inline bint send_away(self, int root, long long allowed) except -1 nogil
    cdef inline bint draw_in(self, int root, long long allowed) except -1 nogil
    cdef inline int shift_prices(self, long long shortest, int sign) except -1 nogil
