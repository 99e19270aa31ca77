import cython

@cython.locals(
    start="int[::1]", partner="int[::1]", rank="int[::1]", size=Py_ssize_t, count=Py_ssize_t,
    agent=int, number=int,
)
cpdef tuple flatten(list lists, dict index)

cdef int look_up(name, dict index, int agent, list faults) except -1
