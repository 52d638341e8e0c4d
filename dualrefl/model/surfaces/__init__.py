"""Reflectors as plain shapes, wherever they came from. +z is the beam; z = 0 is the main rim."""
