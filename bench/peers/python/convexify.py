"""The planner's convexification and side-step, in NumPy, so that a general solver gets equally good subproblems."""

import numpy as np
from task import Array, Json, Task

NEWTON_STEPS = 8
SMALLEST_SIDE_STEP = 0.02
"""Metres."""


def signed_distance(shape: Json, points: Array) -> tuple[Array, Array]:
    """The signed distance of each point to a ball or a counter-clockwise polygon, and its gradient."""
    if shape["type"] != "polygon":
        length = np.maximum(np.sqrt(np.einsum("...i,...i", points, points)), 1e-12)
        return length - shape["radius"], points / length[..., None]
    corners = np.array(shape["vertices"])
    edges = np.roll(corners, -1, axis=0) - corners
    offsets = points[..., None, :] - corners
    along = np.clip(np.einsum("...ei,ei->...e", offsets, edges) / (edges**2).sum(-1), 0, 1)
    gaps = offsets - along[..., None] * edges
    nearest = np.einsum("...i,...i", gaps, gaps).argmin(-1)
    gap = np.take_along_axis(gaps, nearest[..., None, None], axis=-2)[..., 0, :]
    is_inside = (edges[:, 0] * offsets[..., 1] >= edges[:, 1] * offsets[..., 0]).all(-1)
    distance = np.where(is_inside, -1, 1) * np.maximum(np.linalg.norm(gap, axis=-1), 1e-12)
    return distance, gap / distance[..., None]


def tail_of(task: Task, distances: Array) -> tuple[Array, Array]:
    """The smallest distances along the last axis, and their weights in the tail mean."""
    weights = np.minimum(1, task.tail_size - np.arange(np.ceil(task.tail_size))) / task.tail_size
    return np.sort(distances, axis=-1)[..., : len(weights)], weights


def margins(task: Task, shape: Json, samples: Array, points: Array) -> Array:
    """Metres to spare at each point."""
    tail, weights = tail_of(task, signed_distance(shape, points[:, None] - samples)[0])
    return np.sqrt(np.maximum(tail, 0) ** 2 @ weights) - task.threshold


def side_step(task: Task, shape: Json, samples: Array, path: Array, side: int) -> Array:
    """Moves the violating points square to the relative velocity: to the near side for 1, and the far one for -1."""
    room = margins(task, shape, samples, path)
    if room.min() >= 0:
        return path
    offsets = path - samples.mean(axis=1)
    worst = room.argmin()
    velocity = np.gradient(offsets, axis=0)[worst]
    direction = offsets[worst] - velocity * (offsets[worst] @ velocity) / max(velocity @ velocity, 1e-12)
    direction *= side / max(np.linalg.norm(direction), 1e-12)
    points = path.copy()
    stages = np.flatnonzero(room < 0)
    while len(stages) > 0 and direction.any():
        points[stages] += np.maximum(-room[stages], SMALLEST_SIDE_STEP)[:, None] * direction
        room[stages] = margins(task, shape, samples[stages], points[stages])
        stages = np.flatnonzero(room < 0)
    return points


def minorants(task: Task, shape: Json, samples: Array, points: Array) -> tuple[Array, Array]:
    """Slopes (K x N x d) and offsets (K x N) of affine functions below distance^2 / (2 threshold), so in metres."""
    distances, normals = signed_distance(shape, points[:, None] - samples)
    tail, weights = tail_of(task, distances)
    shift = tail[:, :1] - task.threshold
    for _ in range(NEWTON_STEPS):
        reach = np.maximum(tail - shift, 0)
        shift += ((reach**2 @ weights - task.threshold**2) / (2 * reach @ weights))[:, None]
    anchors = np.maximum(np.minimum(distances, tail[:, -1:]) - shift, 0)
    gains = anchors / task.threshold
    offsets = gains * (distances - np.einsum("ksi,ki->ks", normals, points) - anchors / 2)
    return gains[..., None] * normals, offsets
