"""What a refusal says when another language reads a text differently: both readings, and how to write each."""

# The notations whose readings we take. A comment that names one, such as "# Python", confirms that reading.
PYTHON = "Python"
MATLAB = "MATLAB"
TEXTBOOK = "textbook"

SLICE = (
    "in R and Julia x[2:n] is x_2 to x_n, but in Python it is x_3 to x_n: for R and Julia write every range in round"
    " brackets, as x(2:n); for Python end the text with # Python"
)
R_OPERATORS = "for R's a %% b write mod(a, b), for a %/% b write floor(a/b), and for a %*% b write dot(a, b)"
MAXIMISE = "to maximise, leave the word out and set Goal to Maximise (maximize = true in a file)"
R_SLICE = "; note that in R both x[2:n-1] and x[(2:n)-1] are x(1:n-1)"
SUBSCRIPT = (
    "x[1] is the first variable in R and Julia, but the second in Python: for R and Julia write every subscript as in"
    " x_{1}; for Python end the text with # Python"
)
LEFT_OUT = (
    "x[-1] is every variable except the first in R, but the last in Python: write x(2:n) for R, or x_n for Python"
)
ENUMERATE = "enumerate counts from 1 in Julia, but from 0 in Python: write enumerate(x, 1) or enumerate(x, 0)"
JULIA_RANGE = "range(a, b) includes b in Julia, but not in Python: write sum(x_i, i = a..b) for Julia, or arange(a, b)"
LOG_BASE = (
    "log(a, b) has the base first in Julia and Mathematica, but last in Python, R and spreadsheets: write log_{a}(b) or"
    " log_{b}(a)"
)
# These two are looked up by the name of a function and its number of arguments.
MATHEMATICA_CALLS = {
    ("log", 2): LOG_BASE,
    ("round", 2): (
        "Round[a, b] gives a multiple of b in Mathematica, but b decimals in Python: write b*round(a/b) or round(a, b)"
    ),
    **dict.fromkeys(
        (("range", 1), ("range", 2), ("range", 3)),
        "Range[n] is 1 to n in Mathematica, but 0 to n - 1 in Python: write (1:n) or arange(n)",
    ),
}
SPREADSHEET_CALLS = {
    ("log", 1): "LOG has base 10 in a spreadsheet, but base e in Python: write log10 or ln",
    ("atan2", 2): (
        "ATAN2(a, b) is the angle of the point (a, b) in a spreadsheet, but of (b, a) in Python: write atan2(b, a) or"
        " atan2(a, b), in lower case"
    ),
    ("int", 1): "INT rounds down in a spreadsheet, but towards zero in Python: write floor or trunc",
    ("round", 2): (
        "ROUND takes halves away from zero in a spreadsheet, but to the even neighbour in Python: write"
        " sign(a)*floor(abs(a)*10^b + 0.5)/10^b, or round(a, b) in lower case"
    ),
}
SECOND_TERM = (
    "the b of sum(a, b) or prod(a, b) is another term in R and spreadsheets, but an axis in MATLAB: join the terms with"
    " + or *, or leave the axis out"
)
EXTREME_OF_ALL = (
    "max(x, b) and min(x, b) take in all the variables in R and Mathematica, but here x alone is x1: write"
    " max(max(x), b) or max(x1, b)"
)
NEGATED_BASE = "-a^b is (-a)^b in a spreadsheet, but -(a^b) elsewhere: write one of these"
POWER_CHAIN = "a^b^c is (a^b)^c in a spreadsheet, but a^(b^c) elsewhere: write one of these"
PERCENT = "a% is a percentage in a spreadsheet, but a remainder in Python: write (a/100) or mod(a, b)"
REMAINDER = "a % b has the sign of a in Julia, but of b in Python: write a - b*trunc(a/b) or mod(a, b)"
FRACTION = "a//b is a fraction in Julia, but rounds down in Python: write a/b or floor(a/b)"
WHOLE_DIVISION = "a ÷ b drops the remainder in Julia, but not in print: write trunc(a/b) or a/b"
DOT = "a ⋅ b is a dot product in Julia, but may be a plain product in print: write dot(a, b) or a*b"
COEFFICIENT = (
    "a/2x and a^2x are a/(2x) and a^(2x) in Julia, but a/2*x and a^2*x in print: add the brackets or the * to choose"
)
RANGE_ENDS = "1:n-1 is (1:n)-1 in R, but 1:(n-1) in MATLAB and Julia: add the brackets to choose"
VECTOR_PRODUCT = (
    "a*b multiplies these vectors element by element in R, but is their dot product in MATLAB: write a.*b or dot(a, b)"
)
SIZE = "size(x)[1] is n in Julia, but the one row of x in MATLAB: write n or 1"
DIM = "dim(x) is the size of x in R, but may be n times x in print: write n or n*x"
NUMERICAL = "N is a numerical value in Mathematica, but the number of variables in print: leave it out, or write n"
IMAGINARY = "I is imaginary in Mathematica, but the index of a sum in print: write the real and imaginary parts, or i"
E_NOTATION = "2E-3 is 2*e - 3 in Mathematica, but 0.002 elsewhere: write 2*e - 3, or 2e-3 in lower case"
BRACED_LIST = "{1,2} is a list in Mathematica, but may have a decimal comma in print: write [1, 2] or 1.2"
GOAL_MIN = "min may name the goal, or the least over the variables: leave it out, or write min(...) with x_i inside"
GOAL_MAX = f"max may name the goal, or the greatest over the variables: {MAXIMISE}, or write max(...) with x_i inside"
