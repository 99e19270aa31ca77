import cython

@cython.locals(start="int[::1]", result="int[::1]", before="const int[::1]", given=bint, item=int)
cpdef tuple sort_by(const int[::1] key, int key_count, object order)

cpdef number_ties(const int[::1] start, int[::1] rank)

@cython.locals(named_by="int[::1]", repeated="unsigned char[::1]")
cpdef find_repeats(const int[::1] start, const int[::1] partner, int partner_count)

@cython.locals(naming="int[::1]", naming_start="int[::1]", position="int[::1]", twin="int[::1]")
cpdef find_twins(
    const int[::1] start, const int[::1] partner, const int[::1] back_owner,
    const int[::1] back_partner, int partner_count,
)
