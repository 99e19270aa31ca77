import cython

from .paths cimport Paths
from .seats cimport Seats
from .sorting cimport prefetch

cdef int NOBODY, BATCH, SEATS_FETCHED, LONGEST_PAUSE

@cython.final
cdef class Waves:
    cdef Seats seats
    cdef Paths paths
    cdef long long pause, resumes_at
    cdef int[::1] free, tree
    cdef long long[::1] spent

    @cython.locals(done=int, last=int, link=int)
    cdef int wave(self, int[::1] roots, int first, int end) except -1 nogil
    @cython.locals(tree=int)
    cdef inline int plant(self, int[::1] roots, int first, int end) except -1 nogil
    cdef inline int credit(self, int tree, int links, long long steps) except -1 nogil
    @cython.locals(turn=int, seat=int)
    cdef inline int fetch(self, int first, int last) except -1 nogil
    @cython.locals(filled=int, useful="long long", wasted="long long")
    cdef inline int harvest(self, int trees) except -1 nogil
