! HLL at Davis speeds in 4-byte reals; edges with both sides below a fixed 1e-3 are skipped.
!
! waves: 2
! equations: 2
subroutine rp1(maxm, meqn, mwaves, maux, mbc, mx, ql, qr, auxl, auxr, wave, s, amdq, apdq)
    implicit none
    integer, intent(in) :: maxm, meqn, mwaves, maux, mbc, mx
    real(kind=4), intent(in) :: ql(meqn, 1-mbc:maxm+mbc), qr(meqn, 1-mbc:maxm+mbc)
    real(kind=4), intent(in) :: auxl(maux, 1-mbc:maxm+mbc), auxr(maux, 1-mbc:maxm+mbc)
    real(kind=4), intent(out) :: wave(meqn, mwaves, 1-mbc:maxm+mbc), s(mwaves, 1-mbc:maxm+mbc)
    real(kind=4), intent(out) :: amdq(meqn, 1-mbc:maxm+mbc), apdq(meqn, 1-mbc:maxm+mbc)
    real(kind=4), parameter :: shallowest = 1e-3
    real(kind=4) :: grav, h(2), hu(2), u(2), dq(2), df(2), lo, hi
    integer :: edge
    common /cparam/ grav

    do edge = 2 - mbc, mx + mbc
        h = [qr(1, edge-1), ql(1, edge)]
        hu = [qr(2, edge-1), ql(2, edge)]
        lo = 0
        hi = 0
        wave(:, :, edge) = 0
        if (any(h >= shallowest)) then
            u = 0
            where (h >= shallowest) u = hu / h
            lo = minval(u - sqrt(grav * h))
            hi = maxval(u + sqrt(grav * h))
            dq = [h(2) - h(1), hu(2) - hu(1)]
            df = [dq(2), (hu(2) * u(2) - hu(1) * u(1)) + grav * sum(h) * dq(1) / 2]
            wave(:, 1, edge) = (hi * dq - df) / (hi - lo)
            wave(:, 2, edge) = (df - lo * dq) / (hi - lo)
        end if
        s(:, edge) = [lo, hi]
        amdq(:, edge) = min(lo, 0.0) * wave(:, 1, edge) + min(hi, 0.0) * wave(:, 2, edge)
        apdq(:, edge) = max(lo, 0.0) * wave(:, 1, edge) + max(hi, 0.0) * wave(:, 2, edge)
    end do
end subroutine rp1
