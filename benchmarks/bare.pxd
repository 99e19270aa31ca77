import cython

@cython.locals(following="int[::1]", holder="int[::1]", best="int[::1]", a=int, b=int, pair=int, first=int)
cpdef deferred_acceptance(
    const int[::1] start, const int[::1] partner, const int[::1] partner_rank, int receivers
)
