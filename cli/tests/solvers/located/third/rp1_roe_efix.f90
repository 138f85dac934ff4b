! Roe's solver for the 1D shallow-water equations, with the Harten-Hyman entropy fix.
! Interfaces that are dry on one side, or that would drain, fall back on Einfeldt's two waves.
subroutine rp1(maxmx, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer, intent(in) :: maxmx, meqn, mwaves, maux, mbc, mx
    real(8), intent(in) :: ql(meqn, 1-mbc:maxmx+mbc), qr(meqn, 1-mbc:maxmx+mbc)
    real(8), intent(in) :: auxl(maux, 1-mbc:maxmx+mbc), auxr(maux, 1-mbc:maxmx+mbc)
    real(8), intent(out) :: wave(meqn, mwaves, 1-mbc:maxmx+mbc), s(mwaves, 1-mbc:maxmx+mbc)
    real(8), intent(out) :: amdq(meqn, 1-mbc:maxmx+mbc), apdq(meqn, 1-mbc:maxmx+mbc)
    real(8), parameter :: drytol = 1.d-12
    real(8) :: grav
    common /cparam/ grav
    real(8) :: hl, hr, ul, ur, cl, cr, ubar, cbar, a1, a2, hm, um, cm
    real(8) :: delta(2), df(2), sneg(2), before, after
    integer :: i, mw

    do i = 2 - mbc, mx + mbc
        wave(:, :, i) = 0.d0
        s(:, i) = 0.d0
        amdq(:, i) = 0.d0
        apdq(:, i) = 0.d0
        hl = qr(1, i-1)
        hr = ql(1, i)
        if (hl <= drytol .and. hr <= drytol) cycle

        ul = 0.d0
        ur = 0.d0
        if (hl > 0.d0) ul = qr(2, i-1) / hl
        if (hr > 0.d0) ur = ql(2, i) / hr
        cl = sqrt(grav * hl)
        cr = sqrt(grav * hr)
        ubar = (cl * ul + cr * ur) / (cl + cr)
        cbar = sqrt(0.5d0 * grav * (hl + hr))

        delta(1) = hr - hl
        delta(2) = hr * ur - hl * ul
        df(1) = delta(2)
        df(2) = hr * ur**2 - hl * ul**2 + 0.5d0 * grav * (hr**2 - hl**2)
        a1 = 0.5d0 * ((ubar + cbar) * delta(1) - delta(2)) / cbar
        a2 = 0.5d0 * (delta(2) - (ubar - cbar) * delta(1)) / cbar
        hm = 0.5d0 * (hl + hr) - 0.5d0 * cl * cr * (ur - ul) / (grav * cbar)

        if (min(hl, hr) <= 1.d-3 * max(hl, hr) .or. hm <= 0.5d0 * min(hl, hr)) then
            s(1, i) = ubar - cbar
            s(2, i) = ubar + cbar
            if (hl > 0.d0) s(1, i) = min(s(1, i), ul - cl)
            if (hr > 0.d0) s(2, i) = max(s(2, i), ur + cr)
            wave(:, 1, i) = (s(2, i) * delta - df) / (s(2, i) - s(1, i))
            wave(:, 2, i) = delta - wave(:, 1, i)
            sneg = min(s(1:2, i), 0.d0)
        else
            s(1, i) = ubar - cbar
            s(2, i) = ubar + cbar
            wave(1, 1, i) = a1
            wave(2, 1, i) = a1 * s(1, i)
            wave(1, 2, i) = a2
            wave(2, 2, i) = a2 * s(2, i)
            sneg = min(s(1:2, i), 0.d0)
            um = (hl * ul + wave(2, 1, i)) / hm
            cm = sqrt(grav * hm)

            ! Transonic rarefaction in the first family
            before = ul - cl
            after = um - cm
            if (before < 0.d0 .and. after > 0.d0) then
                sneg(1) = min(sneg(1), before * (after - s(1, i)) / (after - before))
            end if

            ! and in the second
            before = um + cm
            after = ur + cr
            if (before < 0.d0 .and. after > 0.d0) then
                sneg(2) = min(sneg(2), before * (after - s(2, i)) / (after - before))
            end if
        end if

        do mw = 1, 2
            amdq(:, i) = amdq(:, i) + sneg(mw) * wave(:, mw, i)
            apdq(:, i) = apdq(:, i) + (s(mw, i) - sneg(mw)) * wave(:, mw, i)
        end do
    end do
end subroutine rp1
