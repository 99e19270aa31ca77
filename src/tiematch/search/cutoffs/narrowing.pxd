import cython

cdef int NONE, INFINITY

@cython.final
cdef class Narrowing:
    cdef int agent_count, host_count, agents_due_count, hosts_due_count, first_host_due
    cdef bint has_failed
    cdef public long long steps
    cdef readonly object state
    cdef const int[::1] start, host, rank, host_rank, seats
    cdef const int[::1] entry_start, entry_agent, entry_rank, entry_pair
    cdef readonly int[::1] low, high, worst, is_dead
    cdef int[::1] only_best, agents_due, agent_is_due, hosts_due, host_is_due

    @cython.locals(a=int, b=int)
    cpdef bint run(self) except -1
    cpdef int bound(self, int b, int low, int high) except -1 nogil
    cpdef int kill(self, int a, int pair) except -1 nogil
    cpdef int require(self, int a, int rank) except -1 nogil
    cdef inline int wake_agent(self, int a) except -1 nogil
    cdef inline int wake_host(self, int b) except -1 nogil
    @cython.locals(best=int, best_rank=int, as_good=int, live=int, pair=int)
    cdef inline int look_at_agent(self, int a) except -1 nogil
    @cython.locals(live=int, only_best=int, entry=int, a=int, pair=int, rank=int)
    cdef inline int look_at_host(self, int b) except -1 nogil
