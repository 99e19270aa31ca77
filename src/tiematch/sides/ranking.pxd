import cython

cdef double UNLISTED

@cython.locals(is_doubtful="unsigned char[::1]", number=int, previous=double, key=double)
cpdef rank_cells(
    const double[:, ::1] keys, const Py_ssize_t[:, ::1] order, double closeness, int[:, ::1] ranks
)

@cython.locals(next_place="int[::1]", end=int, number=int, members=int)
cpdef int list_rows(
    const int[:, ::1] ranks, int[::1] partner, int[::1] rank, int[::1] sizes
) except -1
