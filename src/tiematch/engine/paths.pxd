import cython

from .seats cimport Seats
from .sorting cimport prefetch

cdef int NOBODY, CLOSED, HELD, LOOSE, CROWDED, HOLDS, SHORT_RUN, LONG_RUN, RECEIVERS_FETCHED

cdef class Paths:
    cdef Seats seats
    cdef bint levelled, has_two_slots_each
    cdef int frontier_count, link_count
    cdef long long visit
    cdef long long[:] proposer_visit, receiver_visit
    cdef long long[::1] short_run_visit, long_run_visit
    cdef int[:] stamp, cursor, link_owner, link_seat, link_parent, link_pair, link_receiver
    cdef int[::1] frontier, bucket, next_in_bucket

    cdef inline bint is_still_loose(self, int pair) except -1 nogil
    cdef inline int fetch_pair(self, int pair) except -1 nogil
    @cython.locals(i=int, length=int, pair=int)
    cdef inline int fetch_receivers(self, int a) except -1 nogil
    cdef inline int stop_after(self, int a, int pair, int steps) except -1 nogil
    cdef inline bint has_room(self, int b) except -1 nogil
    @cython.locals(i=int, length=int, pair=int, untried=bint)
    cdef inline bint take_free_seats(self, int a) except -1 nogil
    cdef inline int begin_visit(self) except -1 nogil
    cdef inline int search(self, int root) except -1 nogil
    cdef inline int level_below(self, int level) except -1 nogil
    @cython.locals(i=int, length=int, pair=int)
    cdef inline int reach_from(self, int a, int seat, int parent, int level) except -2 nogil
    cdef int note_frontier(self) except -1 nogil
    cdef inline int admit(self, int link) except -2 nogil
    cdef inline int reach_through(self, int link, int level) except -2 nogil
    cdef inline int augment(self, int link) except -1 nogil
