import cython

cdef long long UNREACHED

@cython.final
cdef class Frontier:
    cdef long long[::1] distance
    cdef int[::1] position, heap, settled
    cdef int size, settled_count

    cdef int restart(self, int root) except -1 nogil
    cdef int lower(self, int node, long long distance) except -1 nogil
    cdef bint has_nearer(self, long long distance) except -1 nogil
    cdef int settle_nearest(self) except -1 nogil
    cdef inline int put(self, int node, int position) except -1 nogil
