import cython

from ..anneal.balancing cimport Balancing
from ..anneal.seating cimport Seating
from .narrowing cimport Narrowing

cdef int NOWHERE, INFINITY
cdef long long PENALTY, UNUSABLE

@cython.final
cdef class Bounding:
    cdef Narrowing narrowing
    cdef Seating seating
    cdef Balancing balancing
    cdef const long long[::1] costs
    cdef long long idle
    cdef readonly long long total
    cdef int[::1] actual
    cdef readonly int[::1] blocking

    @cython.locals(a=int, b=int, is_found=bint, last_step=cython.longlong)
    cpdef bint solve(self, long long most, long long steps) except -1
    @cython.locals(best=int, pair=int)
    cdef inline int seat(self, int a) except -1 nogil
    @cython.locals(a=int, b=int, pair=int, found=bint, most=cython.longlong, price=cython.longlong)
    cpdef bint exclude(self, long long gap) except -1
    @cython.locals(a=int, b=int, pair=int)
    cpdef count_blocking(self)
    cdef inline bint would_gain(self, int a, int pair) except -1 nogil
    @cython.locals(before=int, entry=int)
    cpdef int median_rank(self, int b) except -1
