function [F, smax] = by_column(UL, UR, g)
% Column vectors, a local function, and a line that prints.
[fl, al] = side(UL, g);
[fr, ar] = side(UR, g);
a = max(al, ar)
F = (fl + fr - a * (UR - UL)) / 2;
smax = a;
end

function [f, speed] = side(U, g)
h = U(1);
u = 0;
if h > 0
    u = U(2) / h;
end
f = [U(2); U(2) * u + g * h * h / 2];
speed = abs(u) + sqrt(g * h);
end
