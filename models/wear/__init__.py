"""How the sensors sit, from the motion and from the fit check."""
