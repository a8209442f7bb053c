NAME model
OBJSENSE
    MAX
ROWS
 N  objective
 L  quota%3A%20a%2Bb
 E  %6Fbjective
 G  r#2
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    y_ATL     objective  3
    y_ATL     quota%3A%20a%2Bb  0.3333333333333333
    MARKER    'MARKER'                 'INTEND'
    S%C3%A3o%20Paulo  objective  0.30000000000000004
    S%C3%A3o%20Paulo  quota%3A%20a%2Bb  0.3333333333333333
    S%C3%A3o%20Paulo  %6Fbjective  -1
    MARKER    'MARKER'                 'INTORG'
    %3007     objective  -1
    %3007     quota%3A%20a%2Bb  0.3333333333333333
    MARKER    'MARKER'                 'INTEND'
    %45nd     objective  0
    %45nd     quota%3A%20a%2Bb  0.3333333333333333
    %45nd     %6Fbjective  2
    y_ATL#4   objective  1.5e-7
    y_ATL#4   quota%3A%20a%2Bb  0.3333333333333333
    %69nflow  objective  9007199254740991
    %69nflow  quota%3A%20a%2Bb  0.3333333333333333
    MARKER    'MARKER'                 'INTORG'
    %651      objective  1
    %651      quota%3A%20a%2Bb  0.3333333333333333
    x#7       objective  0
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       quota%3A%20a%2Bb  10
    RHS       %6Fbjective  -2
BOUNDS
 LO BND       y_ATL     0
 UP BND       y_ATL     1
 MI BND       S%C3%A3o%20Paulo
 UP BND       S%C3%A3o%20Paulo  4.5
 LO BND       %3007     2
 PL BND       %3007
 MI BND       %45nd
 PL BND       %45nd
 LO BND       y_ATL#4   -3
 UP BND       y_ATL#4   -1
 LO BND       %69nflow  0
 UP BND       %69nflow  0
 LO BND       %651      -2
 UP BND       %651      7
 LO BND       x#7       0
 UP BND       x#7       1
ENDATA
