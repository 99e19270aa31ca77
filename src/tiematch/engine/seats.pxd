import cython

cdef int CLOSED, LOOSE, HELD, NO_LEVEL, FULL, OVERFULL

cdef class Seats:
    cdef bint strong
    cdef readonly int proposer_count, receiver_count, waiting_count, clock
    cdef readonly long long steps, log_count
    cdef const int[::1] start, partner, rank, partner_rank, quota, capacity
    cdef readonly unsigned char[::1] state
    cdef unsigned char[::1] queued
    cdef readonly object proposer_rows, receiver_rows
    cdef readonly int[:] tie_start, tie_end, holding, receiver_bound
    cdef readonly int[::1] waiting, log
    cdef readonly int[:] level, above, at_bound, firm
    cdef readonly int[:] seat_start, seat_pair, seat_owner, seat_rank

    cdef inline int note(self, int kind, int a, int b) except -1 nogil
    cdef inline int offer(self, int a, int pair) except -1 nogil
    cdef inline int lower(self, int b, int bound) except -1 nogil
    cdef inline bint release_one(self, int b) except -1 nogil
    cdef inline bint is_loose(self, int a, int pair) except -1 nogil
    cdef inline int free_seats(self, int b) except -2 nogil
    cdef inline int loosen(self, int pair, int b) except -1 nogil
    cdef inline int release(self, int a, int pair, int b) except -1 nogil
    cdef int lose(self, int a, int pair) except -1 nogil
    cdef inline int close(self, int a, int pair) except -1 nogil
    cdef inline int wake(self, int a) except -1 nogil
    cdef inline int seat_at_bound(self, int b, int pair, int a) except -1 nogil
    cdef inline int move_seat(self, int source, int target) except -1 nogil
    cdef inline int push_above(self, int b, int pair, int a, int q) except -1 nogil
    @cython.locals(hole=int, child=int)
    cdef inline int pop_above(self, int b) except -1 nogil
