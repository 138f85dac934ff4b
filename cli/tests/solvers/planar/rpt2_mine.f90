! Splits a fluctuation along the eigenvectors of the other direction, at the plain mean of the two cells.
subroutine rpt2(ixy, imp, maxm, meqn, mwaves, maux, mbc, mx, ql, qr, aux1, aux2, aux3, asdq, bmasdq, bpasdq)
    implicit none
    integer, intent(in) :: ixy, imp, maxm, meqn, mwaves, maux, mbc, mx
    double precision, dimension(meqn, 1-mbc:maxm+mbc) :: ql, qr, asdq, bmasdq, bpasdq
    double precision, dimension(maux, 1-mbc:maxm+mbc) :: aux1, aux2, aux3
    double precision :: grav, h, u, v, c, strength(3), speed(3), vector(3, 3)
    integer :: i, m, mu, mv
    common /cparam/ grav

    mu = 1 + ixy
    mv = 4 - ixy
    do i = 2 - mbc, mx + mbc
        bmasdq(:, i) = 0
        bpasdq(:, i) = 0
        h = qr(1, i-1) + ql(1, i)
        if (h <= 0) cycle
        u = (qr(mu, i-1) + ql(mu, i)) / h
        v = (qr(mv, i-1) + ql(mv, i)) / h
        c = sqrt(grav * h / 2)
        speed = [v - c, v, v + c]
        strength(1) = ((v + c) * asdq(1, i) - asdq(mv, i)) / (2 * c)
        strength(2) = asdq(mu, i) - u * asdq(1, i)
        strength(3) = (asdq(mv, i) - (v - c) * asdq(1, i)) / (2 * c)
        vector(1, :) = [1d0, 0d0, 1d0]
        vector(mu, :) = [u, 1d0, u]
        vector(mv, :) = [v - c, 0d0, v + c]
        do m = 1, 3
            if (speed(m) < 0) then
                bmasdq(:, i) = bmasdq(:, i) + speed(m) * strength(m) * vector(:, m)
            else
                bpasdq(:, i) = bpasdq(:, i) + speed(m) * strength(m) * vector(:, m)
            end if
        end do
    end do
end subroutine
