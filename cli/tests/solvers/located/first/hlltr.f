C     HLL FLUX FOR A WIDE RECTANGULAR CHANNEL.  WAVE SPEEDS COME FROM
C     THE TWO-RAREFACTION DEPTH, OR FROM THE FRONT OVER A DRY BED.
      SUBROUTINE HLLTR(G, HL, QL, HR, QR, FLUX)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      DIMENSION FLUX(2), FL(2), FR(2)
      PARAMETER (HDRY = 1.0D-8)
C
      FLUX(1) = 0.0D0
      FLUX(2) = 0.0D0
      IF (HL .LE. HDRY .AND. HR .LE. HDRY) RETURN
      CALL CELL(G, HDRY, HL, QL, DL, UL, CL, FL)
      CALL CELL(G, HDRY, HR, QR, DR, UR, CR, FR)
      IF (HL .LE. HDRY) GO TO 10
      IF (HR .LE. HDRY) GO TO 20
C
C     WET ON BOTH SIDES
      CS = 0.5D0*(CL + CR) + 0.25D0*(UL - UR)
      US = 0.5D0*(UL + UR) + (CL - CR)
      IF (CS .LT. 0.0D0) THEN
         SL = UL - CL
         SR = UR + CR
      ELSE
         SL = DMIN1(UL - CL, US - CS)
         SR = DMAX1(UR + CR, US + CS)
      END IF
      GO TO 30
C
C     DRY ON THE LEFT
   10 SL = UR - 2.0D0*CR
      SR = UR + CR
      GO TO 30
C
C     DRY ON THE RIGHT
   20 SL = UL - CL
      SR = UL + 2.0D0*CL
C
   30 IF (SL .GE. 0.0D0) THEN
         DO 40 K = 1, 2
            FLUX(K) = FL(K)
   40    CONTINUE
      ELSE IF (SR .LE. 0.0D0) THEN
         DO 50 K = 1, 2
            FLUX(K) = FR(K)
   50    CONTINUE
      ELSE
         DEN = SR - SL
         DQ = DR*UR - DL*UL
         FLUX(1) = (SR*FL(1) - SL*FR(1) + SL*SR*(DR - DL))/DEN
         FLUX(2) = (SR*FL(2) - SL*FR(2) + SL*SR*DQ)/DEN
      END IF
      RETURN
      END
C
C     DEPTH, VELOCITY, CELERITY AND PHYSICAL FLUX OF ONE CELL
      SUBROUTINE CELL(G, HDRY, H, Q, D, U, C, F)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      DIMENSION F(2)
      IF (H .GT. HDRY) THEN
         D = H
         U = Q/H
      ELSE
         D = 0.0D0
         U = 0.0D0
      END IF
      C = DSQRT(G*D)
      F(1) = D*U
      F(2) = D*U*U + 0.5D0*G*D*D
      RETURN
      END
