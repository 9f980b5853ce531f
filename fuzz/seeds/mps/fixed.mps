NAME          A PLAN
ROWS
 N  THE COST
 L  ROW 1
COLUMNS
    COL 1     THE COST  1.0            ROW 1     2.0
RHS
    RHS       ROW 1     4.0
BOUNDS
 LO BND       COL 1     -1
ENDATA
