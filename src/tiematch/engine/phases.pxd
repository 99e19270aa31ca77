import cython

from .paths cimport Paths
from .seats cimport Seats

cdef int NOBODY, NO_LEVEL, POOR, CLOSED, LOOSE

cdef class Phases:
    cdef Seats seats
    cdef Paths paths
    cdef bint backwards, layered
    cdef int searching_count
    cdef long long shortfall
    cdef int[::1] searching, next_glance, untried, next_seat, layer, receiver_layer, reached
    cdef unsigned char[::1] on_path, receiver_on_path

    cdef inline bint phase(self) except -1 nogil
    @cython.locals(done=int)
    cdef inline int lay_out(self) except -1 nogil
    cdef inline bint may_leave(self, int seat) except -1 nogil
    @cython.locals(kept=int, lacking=Py_ssize_t)
    cdef inline Py_ssize_t let_go_of_full(self, int first) except -1 nogil
    @cython.locals(link=int)
    cdef inline int descend(self, int root) except -2 nogil
    cdef inline bint enter(self, int link, int a, int seat) except -1 nogil
    @cython.locals(in_layer=bint)
    cdef inline int seat_onward(self, int link) except -2 nogil
    cdef inline int flatten_levels(self) except -1 nogil
