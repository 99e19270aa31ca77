import cython

cdef int FREE, FROZEN, NOWHERE, INFINITY
cdef long long PENALTY, UNUSABLE

cdef class Seating:
    cdef int agent_count, real_agents, host_count, touched_agent_count, touched_host_count
    cdef readonly int placed
    cdef long long unplaced_cost, blocking_cost, change
    cdef public long long steps
    cdef readonly long long faults
    cdef const int[::1] start, host, rank, host_rank
    cdef const int[::1] entry_start, entry_agent, entry_rank, entry_pair
    cdef const int[::1] worst_kept, room, least_cutoff, pair_cost
    cdef const unsigned char[::1] role, bound_to_sit
    cdef readonly int[::1] cutoff, place
    cdef int[::1] load, first_guest, next_guest, previous_guest, seated_at, reach
    cdef int[::1] touched_agents, touched_hosts, old_place, old_cutoff
    cdef readonly long long[::1] price
    cdef long long[::1] cost, idle_cost, own_cost, old_price
    cdef unsigned char[::1] agent_mark, host_mark

    cdef int seat_all(self, const int[::1] place) except -1
    cdef inline int cost_list(self, int a) except -1 nogil
    cdef inline long long total(self, int a) except? 1000000007 nogil
    cdef inline long long cost_of(self, int a, int pair) except? 1000000007 nogil
    @cython.locals(best=int)
    cdef inline int cheapest(self, int a) except -2 nogil
    cdef inline int reseat(self, int a) except -1 nogil
    cdef inline int first_entry(self, int b, int rank) except -1 nogil
    cdef inline bint matters(self, int entry) except -1 nogil
    cdef inline int set_cutoff(self, int b, int cutoff) except -1 nogil
    cdef inline long long least_price(self, int b) except 1 nogil
    cdef inline int add_to_price(self, int b, long long amount) except -1 nogil
    cdef inline int move(self, int a, int pair) except -1 nogil
    cdef inline int link(self, int a, int pair) except -1 nogil
    cdef inline int touch_agent(self, int a) except -1 nogil
    cdef inline int touch_host(self, int b) except -1 nogil
    cdef inline int undo(self) except -1 nogil
    cdef inline int keep(self) except -1 nogil
