"""The Minutia Cylinder-Code (MCC) of Cappelli, Ferrara and Maltoni (2010): `miseal match`."""
