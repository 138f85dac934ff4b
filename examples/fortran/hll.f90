! An ordinary flux routine, which dambreak calls as it stands: dambreak check hll.f90
! It is HLL with Davis's speeds.
subroutine hll(hl, ul, hr, ur, g, flux)
    implicit none
    real(8), intent(in) :: hl, ul, hr, ur, g
    real(8), intent(out) :: flux(2)
    real(8) :: sl, sr, fl(2), fr(2)

    sl = min(ul - sqrt(g * hl), ur - sqrt(g * hr))
    sr = max(ul + sqrt(g * hl), ur + sqrt(g * hr))
    fl = [hl * ul, hl * ul**2 + g * hl**2 / 2]
    fr = [hr * ur, hr * ur**2 + g * hr**2 / 2]
    if (sl >= 0) then
        flux = fl
    else if (sr <= 0) then
        flux = fr
    else
        flux = (sr * fl - sl * fr + sl * sr * [hr - hl, hr * ur - hl * ul]) / (sr - sl)
    end if
end subroutine
