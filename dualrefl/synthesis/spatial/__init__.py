"""Offset reflectors: a second solver, for a Monge-Ampere equation on a disc.

A ray has a point in two unit discs: one stands for the feed's cone, and one for the aperture. A
potential on either disc fixes both reflectors, and satisfies the path law and Snell's exactly.
``layout`` holds the design's numbers, ``classical`` finds the conic pair, ``shaping`` deforms its
potential until ``power`` is delivered as wanted, and ``solution`` turns a potential into rays.
That is for two plain mirrors, a round aperture and a flat phase. ``general`` takes anything else.
"""
