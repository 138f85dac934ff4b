# A sound Rusanov formula that is handed the physical fluxes and the speeds.
def blend(UL, UR, FL, FR, smin, smax):
    return (FL + FR) / 2 - max(abs(smin), abs(smax)) * (UR - UL) / 2
