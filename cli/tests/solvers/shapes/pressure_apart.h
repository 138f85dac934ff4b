/* Declared here, and defined in the file of the same name. The pressure is kept apart. */
void central(double g, double depth_l, double vel_l, double depth_r, double vel_r, double flux[2], double *pressure);
