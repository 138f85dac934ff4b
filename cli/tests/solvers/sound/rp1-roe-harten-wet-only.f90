! Roe with Harten's entropy fix in its fluctuations, for wet cells only; gravity comes from cparam.
!
! waves: 2
! equations: 2
subroutine rp1(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer :: maxm, meqn, mwaves, maux, mbc, mx, i, p
    double precision :: ql(meqn, 1-mbc:maxm+mbc), qr(meqn, 1-mbc:maxm+mbc)
    double precision :: auxl(maux, 1-mbc:maxm+mbc), auxr(maux, 1-mbc:maxm+mbc)
    double precision :: wave(meqn, mwaves, 1-mbc:maxm+mbc), s(mwaves, 1-mbc:maxm+mbc)
    double precision :: amdq(meqn, 1-mbc:maxm+mbc), apdq(meqn, 1-mbc:maxm+mbc)
    double precision :: grav, ra, rb, ua, ub, ubar, cbar, side, strength, modulus, width
    common /cparam/ grav

    do i = 2 - mbc, mx + mbc
        ra = sqrt(qr(1, i-1))
        rb = sqrt(ql(1, i))
        ua = qr(2, i-1) / qr(1, i-1)
        ub = ql(2, i) / ql(1, i)
        ubar = (ra * ua + rb * ub) / (ra + rb)
        cbar = sqrt(0.5d0 * grav * (qr(1, i-1) + ql(1, i)))
        width = 0.1d0 * cbar
        amdq(:, i) = 0d0
        apdq(:, i) = 0d0
        do p = 1, 2
            side = 2 * p - 3
            strength = 0.5d0 * ((ql(1, i) - qr(1, i-1)) + side * ra * rb * (ub - ua) / cbar)
            s(p, i) = ubar + side * cbar
            wave(:, p, i) = strength * [1d0, s(p, i)]
            modulus = abs(s(p, i))
            if (modulus < width) modulus = 0.5d0 * (modulus**2 / width + width)
            amdq(:, i) = amdq(:, i) + 0.5d0 * (s(p, i) - modulus) * wave(:, p, i)
            apdq(:, i) = apdq(:, i) + 0.5d0 * (s(p, i) + modulus) * wave(:, p, i)
        end do
    end do
end subroutine rp1
