import cython

@cython.locals(turn=int, entry=int, fits=bint)
cpdef take(
    const int[::1] left, const int[::1] right, const int[::1] start, const int[::1] group,
    int[::1] left_room, int[::1] right_room, int[::1] room, unsigned char[::1] is_taken,
)
