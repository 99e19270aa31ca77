"""Walks of a directed graph whose node v has the arcs `head[start[v]:start[v + 1]]`."""

from .arrays import View, filled, zeros

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

NOBODY = -1


def strong_components(start: View, head: View) -> View:
    """Tarjan's components, numbered so that no arc leads to a greater number.

    What a node needs only while it is on the path is kept by depth, where it is in the cache.
    """
    size = len(start) - 1
    # 0 until a node is found; then its place in `unsettled`, from 1; at last ~(its component).
    mark = zeros(size)
    unsettled = zeros(size + 1)
    own = zeros(size)
    low = zeros(size)
    next_arc = zeros(size)
    end_arc = zeros(size)
    count = 0
    unsettled_count = 0
    with cython.nogil:
        for root in range(size):
            depth = -1
            node = NOBODY if mark[root] else root
            while node != NOBODY or depth >= 0:
                if node != NOBODY:
                    depth += 1
                    unsettled_count += 1
                    unsettled[unsettled_count] = node
                    mark[node] = own[depth] = low[depth] = unsettled_count
                    next_arc[depth] = start[node]
                    end_arc[depth] = start[node + 1]
                    node = NOBODY
                elif next_arc[depth] < end_arc[depth]:
                    target = head[next_arc[depth]]
                    next_arc[depth] += 1
                    prefetch(start[target])
                    if not mark[target]:
                        node = target
                    elif mark[target] > 0:
                        low[depth] = min(low[depth], mark[target])
                else:
                    if low[depth] < own[depth]:
                        low[depth - 1] = min(low[depth - 1], low[depth])
                    else:
                        for place in range(own[depth], unsettled_count + 1):
                            mark[unsettled[place]] = ~count
                        unsettled_count = own[depth] - 1
                        count += 1
                    depth -= 1
        for node in range(size):
            mark[node] = ~mark[node]
    return mark


def spread(start: View, head: View, marked: View) -> None:
    """Mark, in place, all that the marked nodes reach."""
    size = len(start) - 1
    stack = zeros(size)
    count = 0
    with cython.nogil:
        for root in range(size):
            if marked[root]:
                stack[count] = root
                count += 1
        while count > 0:
            count -= 1
            node = stack[count]
            for arc in range(start[node], start[node + 1]):
                if not marked[head[arc]]:
                    marked[head[arc]] = 1
                    stack[count] = head[arc]
                    count += 1


def heights(start: View, head: View) -> View:
    """The longest path from each node, where every arc leads to a smaller number."""
    size = len(start) - 1
    height = zeros(size)
    with cython.nogil:
        for node in range(size):
            for arc in range(start[node], start[node + 1]):
                height[node] = max(height[node], height[head[arc]] + 1)
    return height


def least_distances(start: View, head: View, cost: View, distance: View, most_steps: int) -> bool:
    """Lower `distance`, in place, until no arc shortens it. False if that takes too many steps."""
    size = len(start) - 1
    queue = zeros(size + 1)
    is_queued = filled(size, 1)
    first = 0
    end = size
    steps = 0
    with cython.nogil:
        for node in range(size):
            queue[node] = node
        while first != end and steps <= most_steps:
            node = queue[first]
            first = first + 1 if first < size else 0
            is_queued[node] = 0
            steps += 1 + start[node + 1] - start[node]
            for arc in range(start[node], start[node + 1]):
                target = head[arc]
                if distance[node] + cost[arc] < distance[target]:
                    distance[target] = distance[node] + cost[arc]
                    if not is_queued[target]:
                        is_queued[target] = 1
                        queue[end] = target
                        end = end + 1 if end < size else 0
    return first == end
