NAME plan
OBJSENSE
 MAX
ROWS
 N cost
 L most
 G least
 E even
COLUMNS
 m 'MARKER' 'INTORG'
 x cost 1 most 2.5
 m 'MARKER' 'INTEND'
 y least -1e2 even 1
RHS
 rhs most 4 cost 1
RANGES
 r even -2
BOUNDS
 UP b x 4
 MI b y
 FX b x 1
 BV b y
ENDATA
