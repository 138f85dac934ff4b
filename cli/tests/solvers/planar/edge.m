function flux = edge(qL, qR, nx, ny, g)
  unL = 0; unR = 0;
  if qL(1) > 0, unL = (qL(2)*nx + qL(3)*ny) / qL(1); end
  if qR(1) > 0, unR = (qR(2)*nx + qR(3)*ny) / qR(1); end
  a = max(abs(unL) + sqrt(g*qL(1)), abs(unR) + sqrt(g*qR(1)));
  flux = (unL*qL(:) + unR*qR(:) - a*(qR(:) - qL(:)))/2 + g*(qL(1)^2 + qR(1)^2)/4 * [0; nx; ny];
end
