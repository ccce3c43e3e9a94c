"""The line of a member, straight or circular, in axes of its own."""

from __future__ import annotations

import numpy as np

from structdsl.crosscheck.evaluation import Array, Evaluator
from structdsl.model.structure import Kind, Member, Structure

UP = np.array([0.0, 0.0, 1.0])

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def cross(a: Array, b: Array) -> Array:
    """Several times quicker than `np.cross` on small arrays."""
    return a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)


def dot(a: Array, b: Array) -> Array:
    return (a * b).sum(axis=-1)


def magnitude(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def across(vectors: Array, tangents: Array) -> Array:
    return vectors - dot(vectors, tangents)[..., None] * tangents


class Centreline:
    """The rows of `axes` run along the chord, across it, and normal to the member's plane (z, but in a space frame)."""

    def __init__(self, member: Member, structure: Structure, evaluator: Evaluator) -> None:
        start, end = (evaluator.vector(structure.node(name).position) for name in (member.start, member.end))
        self.length = evaluator.number(member.length)
        self.chord = end - start
        self.curvature = 0.0
        if member.arc is None:
            along = self.chord / magnitude(self.chord)
            normal = across(np.eye(3)[np.abs(along).argmin()], along)
        else:
            normal = evaluator.vector(member.arc.axis)
            self.curvature = 1 / evaluator.number(member.arc.radius)
            outward = (start - evaluator.vector(member.arc.centre)) * self.curvature
            half_angle = self.curvature * self.length / 2
            along = cross(normal, outward) * np.cos(half_angle) - outward * np.sin(half_angle)
        if structure.kind is not Kind.SPACE:
            self.curvature *= float(np.sign(normal[2]))
            normal = UP
        normal = normal / magnitude(normal)
        self.precise_axes = np.array([along, cross(normal, along), normal])
        self.axes = self.precise_axes.astype(float)

    def tangents(self, distances: Array) -> Array:
        return self._in_plane(self.curvature * (distances - self.length / 2))

    def chords_to_end(self, distances: Array) -> Array:
        remaining = self.length - distances
        lengths = remaining * np.sinc(self.curvature * remaining / (2 * np.pi)) if self.curvature else remaining
        return lengths[..., None] * self._in_plane(self.curvature * distances / 2)

    @staticmethod
    def _in_plane(angles: Array) -> Array:
        vectors = np.zeros((*angles.shape, 3))
        vectors[..., 0], vectors[..., 1] = np.cos(angles), np.sin(angles)
        return vectors
