"""Minutia Cylinder-Code (Cappelli, Ferrara and Maltoni 2010)."""
