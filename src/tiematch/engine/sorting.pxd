import cython

# A macro, so that `prefetch(array[i])` takes the cell's address and does not read it.
cdef extern from *:
    """
    #ifdef __GNUC__
    #define tiematch_prefetch(cell) __builtin_prefetch(&(cell))
    #else
    #define tiematch_prefetch(cell) ((void) 0)
    #endif
    """
    void prefetch "tiematch_prefetch"(int cell) noexcept nogil

cdef int AHEAD

@cython.locals(start="int[::1]", result="int[::1]", before="const int[::1]", given=bint, item=int)
cpdef tuple sort_by(const int[::1] key, int key_count, object order)

@cython.locals(result="int[::1]")
cpdef gather(const int[::1] values, const int[::1] positions)

@cython.locals(size=Py_ssize_t, position="int[::1]", entries="int[::1]")
cpdef tuple expand_runs(const int[::1] start, const int[::1] runs)

@cython.locals(asked="int[::1]", asked_start="int[::1]", position="int[::1]", found="int[::1]")
cpdef find_entries(
    const int[::1] start, const int[::1] partner, int partner_count, const int[::1] agents,
    const int[::1] partners,
)

cpdef number_ties(const int[::1] start, int[::1] rank)

@cython.locals(named_by="int[::1]", repeated="unsigned char[::1]")
cpdef find_repeats(const int[::1] start, const int[::1] partner, int partner_count)

@cython.locals(naming="int[::1]", naming_start="int[::1]", position="int[::1]", twin="int[::1]")
cpdef find_twins(
    const int[::1] start, const int[::1] partner, const int[::1] back_owner,
    const int[::1] back_partner, int partner_count,
)
