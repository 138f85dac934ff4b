function [fq, fh] = by_scalar(hL, uL, ... the left state
                              hR, uR)
% Scalars, with the momentum flux first and gravity built in.
g = 9.81;
p = @(h) g * h * h / 2;
a = max(abs(uL) + sqrt(g * hL), abs(uR) + sqrt(g * hR));
fh = (hL * uL + hR * uR - a * (hR - hL)) / 2;
fq = (hL * uL^2 + hR * uR^2 + p(hL) + p(hR) - a * (hR * uR - hL * uL)) / 2;
end
