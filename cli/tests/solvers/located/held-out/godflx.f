C     GODUNOV FLUX FOR THE SHALLOW WATER EQUATIONS.
C     THE STAR DEPTH IS FOUND BY NEWTON ITERATION, AND THE SOLUTION
C     IS SAMPLED ON THE CELL FACE.
      SUBROUTINE GODFLX(HL, UL, HR, UR, GRAV, FLUX)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      DIMENSION FLUX(2)
      PARAMETER (TOL = 1.0D-14, MAXIT = 100)
C
      CL = DSQRT(GRAV*HL)
      CR = DSQRT(GRAV*HR)
      H = 0.0D0
      U = 0.0D0
      IF (HL .LE. 0.0D0 .OR. HR .LE. 0.0D0) GO TO 50
      IF (UR - UL .GE. 2.0D0*(CL + CR)) GO TO 50
C
C     WET BED. TWO RAREFACTIONS GIVE THE FIRST GUESS.
      HS = (0.5D0*(CL + CR) - 0.25D0*(UR - UL))**2/GRAV
      IF (HS .GT. DMIN1(HL, HR)) THEN
         HS = DMIN1(HL, HR)
         DO 10 IT = 1, MAXIT
            CALL CURVE(HS, HL, GRAV, FL, DL)
            CALL CURVE(HS, HR, GRAV, FR, DR)
            STEP = (FL + FR + (UR - UL))/(DL + DR)
            HS = HS - STEP
            IF (DABS(STEP) .LE. TOL*HS) GO TO 20
   10    CONTINUE
      END IF
   20 CALL CURVE(HS, HL, GRAV, FL, DL)
      CALL CURVE(HS, HR, GRAV, FR, DR)
      US = (DR*(UL - FL) + DL*(UR + FR))/(DL + DR)
      CS = DSQRT(GRAV*HS)
      H = HS
      U = US
      IF (US .GE. 0.0D0) THEN
         IF (HS .GT. HL) THEN
            SL = US - DSQRT(0.5D0*GRAV*HL*(HS + HL)/HS)
            IF (SL .GE. 0.0D0) GO TO 60
         ELSE
            IF (UL - CL .GE. 0.0D0) GO TO 60
            IF (US - CS .GT. 0.0D0) GO TO 65
         END IF
      ELSE
         IF (HS .GT. HR) THEN
            SR = US + DSQRT(0.5D0*GRAV*HR*(HS + HR)/HS)
            IF (SR .LE. 0.0D0) GO TO 70
         ELSE
            IF (UR + CR .LE. 0.0D0) GO TO 70
            IF (US + CS .LT. 0.0D0) GO TO 75
         END IF
      END IF
      GO TO 90
C
C     DRY BED, ON A SIDE OR IN THE MIDDLE.
   50 IF (HL .GT. 0.0D0 .AND. UL + 2.0D0*CL .GT. 0.0D0) THEN
         IF (UL .GE. CL) GO TO 60
         GO TO 65
      END IF
      IF (HR .GT. 0.0D0 .AND. UR - 2.0D0*CR .LT. 0.0D0) THEN
         IF (UR .LE. -CR) GO TO 70
         GO TO 75
      END IF
      GO TO 90
C
C     LEFT STATE, LEFT FAN, RIGHT STATE, RIGHT FAN.
   60 H = HL
      U = UL
      GO TO 90
   65 U = (UL + 2.0D0*CL)/3.0D0
      H = U*U/GRAV
      GO TO 90
   70 H = HR
      U = UR
      GO TO 90
   75 U = (UR - 2.0D0*CR)/3.0D0
      H = U*U/GRAV
C
   90 FLUX(1) = H*U
      FLUX(2) = H*U*U + 0.5D0*GRAV*H*H
      RETURN
      END
C
C     VELOCITY JUMP ACROSS ONE WAVE, AND ITS DERIVATIVE.
      SUBROUTINE CURVE(X, XK, GRAV, F, DF)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      IF (X .LE. XK) THEN
         F = 2.0D0*(DSQRT(GRAV*X) - DSQRT(GRAV*XK))
         DF = DSQRT(GRAV/X)
      ELSE
         GK = DSQRT(0.5D0*GRAV*(1.0D0/X + 1.0D0/XK))
         F = (X - XK)*GK
         DF = GK - 0.25D0*GRAV*(X - XK)/(GK*X*X)
      END IF
      RETURN
      END
