package tspio_test

import (
	"fmt"
	"strings"
	"testing"

	"luciola/solver/tspio"
)

const (
	minutes   = "EXPLICIT 'A'[0 1 2] 'B'[1 0 3] 'C'[2 3 0]"
	matrix4   = "EXPLICIT 1[0 2 9 4] 2[2 0 3 8] 3[9 3 0 5] 4[4 8 5 0]"
	labelled4 = "EXPLICIT 'A'[0 2 9 4] 'B'[2 0 3 8] 'C'[9 3 0 5] 'D'[4 8 5 0]"
	halves    = "0.5 0.5\n3.5 0.5\n3.5 4.5\n"
	triangle  = "euclidean 1[0.5 0.5] 2[3.5 0.5] 3[3.5 4.5]"
)

var firstAndLastRows = []reading{
	{name: "count and zero", file: "3 0\n" + halves, want: triangle, warning: "number of cities"},
	{name: "count and dimension", file: "3 2\n" + halves, want: triangle, warning: "number of cities"},
	{name: "count over whole numbers", file: "5 0\n1 2\n3 4\n5 6\n7 8\n9 9\n", warning: "number of cities",
		want: "euclidean 1[1 2] 2[3 4] 3[5 6] 4[7 8] 5[9 9]"},
	{name: "count and EOF", file: "3 0\n" + halves + "EOF\n", want: triangle, warning: "number of cities"},
	{name: "count or city", file: "3 7\n1 2\n3 4\n5 6\n", want: "euclidean 1[3 7] 2[1 2] 3[3 4] 4[5 6]", warning: "as a city"},
	{name: "count over ids", file: "3 3\n1 0 0\n2 1.5 -2\n3 3 4.25\n", want: plain},
	{name: "count and optimum", file: "3 12.5\n" + halves, want: triangle, warning: "number of cities"},
	{name: "count and canvas", file: "3 800 600\n" + halves, want: triangle, warning: `"3 800 600"`},
	{name: "sheet with unheaded names", want: named,
		file: workbook("S", [][]any{{"x", "y"}, {0, 0, "a"}, {1.5, -2, "b"}, {3, 4.25, "c"}})},
	{name: "canvas with decimals", file: "80.0 60.0\n" + halves, warning: "as a city",
		want: "euclidean 1[80 60] 2[0.5 0.5] 3[3.5 0.5] 4[3.5 4.5]"},
	{name: "canvas", file: "800 600\n" + halves, want: triangle, warning: "size of a drawing"},
	{name: "canvas or depot", file: "10 10\n" + halves, warning: "as a city",
		want: "euclidean 1[10 10] 2[0.5 0.5] 3[3.5 0.5] 4[3.5 4.5]"},
	{name: "depot", file: "0 0\n" + halves, want: "euclidean 1[0 0] 2[0.5 0.5] 3[3.5 0.5] 4[3.5 4.5]"},
	{name: "depot or another count", file: "2 2\n" + halves, want: "euclidean 1[2 2] 2[0.5 0.5] 3[3.5 0.5] 4[3.5 4.5]", warning: "a count"},
	{name: "canvas over whole numbers", file: "1024 768\n1 2\n3 4\n5 6\n", want: "euclidean 1[1024 768] 2[1 2] 3[3 4] 4[5 6]", warning: "drawing"},
	{name: "canvas over ids", file: "800 600\n1 0 0\n2 1.5 -2\n3 3 4.25\n", want: plain, warning: `"800 600"`},
	{name: "canvas over names", file: "800,600\na,0,0\nb,1.5,-2\nc,3,4.25\n", want: named, warning: `"800 600"`},
	{name: "first id lacks a value", file: "0 5\n1 0 0\n2 1.5 -2\n3 3 4.25\n", want: "error: line"},
	{name: "title with a year over ids", file: "Survey 2026\n1 0 0\n2 1.5 -2\n3 3 4.25\n", want: plain, warning: "title"},
	{name: "scientific format", file: "0E+00,1E+00\n1.5E+00,2.5E+00\n", want: "euclidean 1[0 1] 2[1.5 2.5]", warning: "as a city"},
	{name: "all in scientific format", file: "0E+00,1E+00\n5E-01,5E-01\n", want: "euclidean 1[0 1] 2[0.5 0.5]", warning: "pandas"},
	{name: "ids in scientific format", file: "1E+00,0,0\n2E+00,1.5,-2\n3E+00,3,4.25\n", want: plain},
	{name: "numbers above a header", file: "800,600\nx,y\n0,0\n1.5,-2\n3,4.25\n", want: plain, warning: `"800 600"`},
	{name: "pandas under a title", file: "Sites of the survey\n0 1\n" + halves, want: triangle, warning: "pandas"},
	{name: "written like the others", file: "0.00 1.00\n0.25 0.75\n", want: "euclidean 1[0 1] 2[0.25 0.75]", warning: "as a city"},
	{name: "pandas over names", file: "0,1,2\na,0,0\nb,1.5,-2\nc,3,4.25\n", want: named, warning: "pandas"},
	{name: "count over pandas", file: "3 0\n0 1\n" + halves, warning: "a title and the header",
		want: "euclidean 1[3 0] 2[0 1] 3[0.5 0.5] 4[3.5 0.5] 5[3.5 4.5]"},
	{name: "note with a year", file: "0 0\n1.5 -2\n3 4.25\nSource: survey of 2026\n", want: plain, warning: "footer"},
	{name: "mean under ids", file: "1,0,0\n2,1.5,-2\n3,3,4.25\navg,1.5,0.75\n", want: plain, warning: "total"},
	{name: "mean in another language", file: "a,0,0\nb,1.5,-2\nc,3,4.25\nśrednia,1.5,0.75\n", warning: "if it sums up",
		want: named + " 'średnia'[1.5 0.75]"},
	{name: "pandas in full width", file: "０ １\n" + halves, want: triangle, warning: "pandas"},
	{name: "pandas index with decimals", file: "Sites\n,0.0,1.0\n0,0,0\n1,1.5,-2\n2,3,4.25\n", want: fromZero},
	{name: "exponents", file: "0.0e0 1.0e0\n2.5 3.5\n", want: "euclidean 1[0 1] 2[2.5 3.5]", warning: "as a city"},
	{name: "first city lacks x", file: "Sites\n,1\n2.5,3.5\n", want: "error: line 2"},
	{name: "unit square", file: "0.0 1.0\n1.0 1.0\n1.0 0.0\n", want: "euclidean 1[0 1] 2[1 1] 3[1 0]", warning: "as a city"},
	{name: "city confirmed", file: "0,1\n2.5,3.5\n", options: options{Columns: "x,y"}, want: "euclidean 1[0 1] 2[2.5 3.5]"},
	{name: "rated average", file: "name,x,y,rating\na,0,0,good\nb,1.5,-2,poor\nc,3,4.25,average\n", want: named},
	{name: "called Total", file: "name,x,y\nEsso,0,0\nShell,1,1\nTotal,7,5\n", warning: "as a city",
		want: "euclidean 'Esso'[0 0] 'Shell'[1 1] 'Total'[7 5]"},
	{name: "sum and mean", file: "name,x,y\na,0,0\nb,1.5,-2\nc,3,4.25\nSum,4.5,2.25\nAverage,1.5,0.8\n", want: named, warning: "Sum"},
	{name: "total of another column", file: "name,x,y,load\na,0,0,1\nb,1.5,-2,1\nc,3,4.25,1\nTotal,,,3\n", want: named, warning: "total"},
	{name: "pair in one cell", file: "no,at\n1,\"47.9, 8.5\"\n2,\"47.1, 9.7\"\n", want: "error: share one cell"},
}

var otherMatrices = []reading{
	{name: "M", file: "M 2 9 4\n2 M 3 8\n9 3 M 5\n4 8 5 M\n", want: matrix4},
	{name: "M with labels", file: "A M 2 9 4\nB 2 M 3 8\nC 9 3 M 5\nD 4 8 5 M\n", want: labelled4},
	{name: "M for no road", file: "M,5,M\n5,M,7\n6,7,M\n", want: "EXPLICIT 1[0 5 +Inf] 2[5 0 7] 3[6 7 0]"},
	{name: "M beside zeros", file: "M 2 9 4\n2 0 3 8\n9 3 0 5\n4 8 5 0\n", want: matrix4},
	{name: "rows and columns counted", file: "4 4\n0 2 9 4\n2 0 3 8\n9 3 0 5\n4 8 5 0\n", want: matrix4},
	{name: "remarks on the left", file: "city,note,A,B,C\nA,new,0,5,6\nB,,5,0,7.5\nC,new,6,7.5,0\n", want: labelled},
	{name: "factor of a live script", file: "D = 3×2\n10^1 ×\n0.05 0.05\n0.35 0.05\n0.35 0.45\n", want: triangle},
	{name: "short factor", file: "1e+01 *\n0.05 0.05\n0.35 0.05\n0.35 0.45\n", want: triangle},
	{name: "EOF", file: "0 2 9 4\n2 0 3 8\n9 3 0 5\n4 8 5 0\nEOF\n", want: matrix4},
	{name: "note", file: "0\n2 0\n9 3 0\n4 8 5 0\nSource: road atlas\n", want: matrix4, warning: "footer"},
	{name: "labels and remarks after tabs", file: "A\tB\tC\n\t5\t6\tA\tnew\n5\t\t7.5\tB\tnew\n6\t7.5\t\tC\tnew\n", want: labelled},
	{name: "names on the diagonal", file: "A\n2 B\n9 3 C\n4 8 5 D\n", want: labelled4},
	{name: "names on the diagonal of the upper", file: "A,2,9,4\n,B,3,8\n,,C,5\n,,,D\n", want: labelled4},
	{name: "braces with remarks", file: "{0, 5, 6}, // A\n{5, 0, 7.5}, // B\n{6, 7.5, 0} // C\n", want: matrix3},
	{name: "corner left out", file: "NaN,9,2,4\n9,0,3,8\n2,3,0,5\n4,8,5,0\n", warning: "write 0 in the corner",
		want: "EXPLICIT 9[0 3 8] 2[3 0 5] 4[8 5 0]"},
	{name: "title over labels at the right", file: "Roads\n0,A\n2,0,B\n9,3,0,C\n4,8,5,0,D\n", want: labelled4},
	{name: "upper under a count and numbers", file: "4\n1 2 3 4\n2.0 9 4\n3 8\n5\n", want: matrix4},
	{name: "stars", file: "4\n* 2 9 4\n2 * 3 8\n9 3 * 5\n4 8 5 *\n", want: matrix4},
	{name: "any mark", file: "\\;2;9;4\n2;\\;3;8\n9;3;\\;5\n4;8;5;\\\n", want: matrix4},
	{name: "lower", file: "2\n9 3\n4 8 5\n", want: matrix4},
	{name: "lower under its size", file: "4\n2\n9 3\n4 8 5\n", want: matrix4},
	{name: "lower by option", file: "5\n6 7.5\n", options: options{Layout: "matrix"}, want: matrix3},
	{name: "lower with labels", file: ",A,B,C\nB,2\nC,9,3\nD,4,8,5\n", want: labelled4},
	{name: "lower under all labels", file: "A B C D\nB 2\nC 9 3\nD 4 8 5\n", want: labelled4},
	{name: "upper", file: "2 9 4\n3 8\n5\n", want: matrix4},
	{name: "upper with labels", file: ",B,C,D\nA,2,9,4\nB,,3,8\nC,,,5\n", want: labelled4},
	{name: "upper under all labels", file: ",A,B,C,D\nA,,2,9,4\nB,,,3,8\nC,,,,5\n", want: labelled4},
	{name: "upper with numbered labels", file: ",1,2,3,4\n1,,2,9,4\n2,,,3,8\n3,,,,5\n", want: matrix4},
	{name: "lower with numbered labels", file: "1 2 3 4\n2 2\n3 9 3\n4 4 8 5\n", want: matrix4},
	{name: "upper and a last label", file: "A B C D\nA 2 9 4\nB 3 8\nC 5\nD\n", want: labelled4},
	{name: "lower under a first label", file: "A\nB 2\nC 9 3\nD 4 8 5\n", want: labelled4},
	{name: "lower with diagonal under a title", file: "Roads\nA 0\nB 2 0\nC 9 3 0\nD 4 8 5 0\n", want: labelled4},
	{name: "upper with marks", file: "* 2 9 4\n* 3 8\n* 5\n*\n", want: matrix4},
	{name: "upper that counts", file: "1 2 3 4\n5 6 7\n8 9\n10\n", warning: "count up",
		want: "EXPLICIT 1[0 1 2 3 4] 2[1 0 5 6 7] 3[2 5 0 8 9] 4[3 6 8 0 10] 5[4 7 9 10 0]"},
	{name: "word on the diagonal", file: ",A,B,C,D\nA,nil?,2,9,4\nB,2,0,3,8\nC,9,3,0,5\nD,4,8,5,0\n", want: labelled4, warning: "diagonal"},
	{name: "lower with a gap", file: ",A,B,C\nB,2\nC,NaN,3\nD,4,8,5\n", want: "error: is missing"},
	{name: "triangle with decimal commas", file: "0;2,0;9,0;4\n0;3,0;8,0\n0;5\n0\n", want: matrix4},
	{name: "last row lost", file: "x 2 9 4\n2 x 3 8\n9 3 x 5\n", want: "error: must be square"},
	{name: "triangle with a gap", file: ",A,B,C,D\nA,,2,9,4\nB,,,,8\nC,,,,5\n", want: "error: line"},
	{name: "triangle that counts", file: "4\n1\n2 5\n3 6 7\n", warning: "count up",
		want: "EXPLICIT 1[0 1 2 3] 2[1 0 5 6] 3[2 5 0 7] 4[3 6 7 0]"},
	{name: "row of means", file: ",A,B,C\nA,0,5,6\nB,5,0,7\nC,6,7,0\naverage,4,4,4\n", want: "error: must be square"},
	{name: "upper in JSON", file: "[[2,9,4],[3,8],[5]]", want: matrix4},
	{name: "labels at the right", file: "0 2 9 4 A\n2 0 3 8 B\n9 3 0 5 C\n4 8 5 0 D\n", want: labelled4},
	{name: "remarks", file: "A,B,C,D,note\n0,2,9,4,depot\n2,0,3,8,shut\n9,3,0,5,new\n4,8,5,0,old\n", want: labelled4},
	{name: "remarks beside numbered rows", file: ",1,2,3,note\n1,0,5,6,depot\n2,5,0,7.5,\n3,6,7.5,0,new\n", want: matrix3},
	{name: "totals", file: ",A,B,C,Total\nA,0,5,6,11\nB,5,0,7.5,12.5\nC,6,7.5,0,13.5\n", want: labelled, warning: `"Total"`},
	{name: "totals both ways", file: ",A,B,Total\nA,0,5,5\nB,5,0,5\nTotal,5,5,\n", warning: `"Total" is read as a city`,
		want: "EXPLICIT 'A'[0 5 5] 'B'[5 0 5] 'Total'[5 5 0]"},
	{name: "first row lost", file: ",A,B,C,D\nB,2,0,3,8\nC,9,3,0,5\nD,4,8,5,0\n", want: "error: square"},
	{name: "names above", file: "A\nB\nC\nD\n0,2,9,4\n2,0,3,8\n9,3,0,5\n4,8,5,0\n", want: labelled4},
	{name: "names under a count", file: "3\nA\nB\nC\n0 5 6\n5 0 7.5\n6 7.5 0\n", want: labelled},
	{name: "names above a triangle", file: "Towns:\nA\nB\nC\nD\n2\n9 3\n4 8 5\n", want: "EXPLICIT 'A'[0 2 9 4] 'B'[2 0 3 8] 'C'[9 3 0 5] 'D'[4 8 5 0]"},
	{name: "braces", file: "int d[3][3] = {{0, 5, 6},\n {5, 0, 7.5}, {6, 7.5, 0}};", want: matrix3},
	{name: "MATLAB's factor", file: ">> D\n\nD =\n\n  1.0e+01 *\n\n  0 0.5000 0.6000\n  0.5000 0 0.7500\n  0.6000 0.7500 0\n\n>> ", want: matrix3},
	{name: "MATLAB's factor over points", file: "1.0e-002 *\n 50.0 50.0\n 350.0 50.0\n 350.0 450.0\n", want: triangle},
	{name: "MATLAB's blocks", want: matrix3,
		file: "D =\n  1.0e+01 *\n  Columns 1 through 2\n  0 0.50\n  0.50 0\n  0.60 0.75\n  Column 3\n  0.60\n  0.75\n  0\n"},
}

var edgeLists = []reading{
	{name: "one way", file: "from,to,km\nA,B,5\nA,C,6\nB,C,7.5\n", want: labelled},
	{name: "bare", file: "A B 5\nA C 6\nB C 7.5\n", want: labelled},
	{name: "decimal commas", file: "A\tB\t5,0\nA\tC\t6,0\nB\tC\t7,5\n", want: labelled},
	{name: "quoted", file: "\"A a\" B 5 1\n\"A a\" C 6 2\nB C 7.5 3\n", want: "error: 2 measures"},
	{name: "pandas", file: "0,1,2\nA,B,5\nA,C,6\nB,C,7.5\n", want: labelled, warning: "pandas"},
	{name: "as R writes them", file: strings.ReplaceAll("'from' 'to' 'km'\n'1' 'A' 'B' 5\n'2' 'A' 'C' 6\n'3' 'B' 'C' 7.5\n", "'", `"`), want: labelled},
	{name: "too few to tell", file: "u v km min\nA B 5 1\nC D 6 2\n", want: "euclidean 'A'[5 1] 'C'[6 2]", warning: `"km" and "min"`},
	{name: "a title of three words", file: "n = 5\n0 1\n1 0\n1 2\n2 1\n0 2\n", warning: "as a city",
		want: "euclidean 1[0 1] 2[1 0] 3[1 2] 4[2 1] 5[0 2]"},
	{name: "DIMACS", file: "p edge 4 6\ne 1 2 2\ne 1 3 9\ne 1 4 4\ne 2 3 3\ne 2 4 8\ne 3 4 5\n", want: matrix4},
	{name: "cities last", file: "km,a,b\n5,A,B\n6,A,C\n7.5,B,C\n", want: labelled},
	{name: "accents written apart", file: "A,B,5\nA,Ö,6\nB,O\u0308,7\n", want: "EXPLICIT 'A'[0 5 6] 'B'[5 0 7] 'Ö'[6 7 0]"},
	{name: "total", file: "A,B,5,1\nA,C,6,2\nB,C,7,3\nTotal,,18,6\n", options: options{Measure: "3"}, want: "error: line 4"},
	{name: "a measure for points", file: "x,y\n1,2\n", options: options{Measure: "x"}, want: "error: no list of edges"},
	{name: "pandas over numbers", file: "0,1,2\n1,2,2\n1,3,9\n1,4,4\n2,3,3\n2,4,8\n3,4,5\n", want: matrix4, warning: `"0 1 2"`},
	{name: "some pairs of numbers", file: "1,3,11\n1,2,5\n1,4,2\n3,5,11\n", want: "error: could also be a list of edges"},
	{name: "both ways and loops", file: "A,A,0\nA,B,1\nB,A,2\nB,B,0\n", want: "EXPLICIT 'A'[0 1] 'B'[2 0]"},
	{name: "numbered under a count", file: "4 6\n1 2 2\n1 3 9\n1 4 4\n2 3 3\n2 4 8\n3 4 5\n", want: matrix4},
	{name: "after an index", file: ",a,b,km\n0,A,B,5\n1,A,C,6\n2,B,C,7.5\n", want: labelled},
	{name: "beside coordinates", want: labelled,
		file: "from,from_lat,from_lon,to,to_lat,to_lon,km\nA,1,1,B,2,2,5\nA,1,1,C,3,3,6\nB,2,2,C,3,3,7.5\n"},
	{name: "records", file: `[{"km":5,"to":"B","from":"A"},{"from":"A","to":"C","km":6},{"from":"B","to":"C","km":7.5}]`, want: labelled},
	{name: "measure by number", file: "a,b,km,min\nA,B,5,1\nA,C,6,2\nB,C,7.5,3\n", options: options{Measure: "4"}, want: minutes},
	{name: "no such measure", file: "a,b,km\nA,B,5\nA,C,6\nB,C,7\n", options: options{Measure: "min"}, want: `error: no measure "min"`},
	{name: "pair missing", file: "A,B,2,1\nA,C,9,1\nA,D,4,1\nB,C,3,1\nC,D,5,1\n", options: options{Measure: "3"}, want: `error: from "B" to "D"`},
	{name: "way back missing", file: "A,B,1\nB,A,2\nA,C,3\nB,C,4\n", want: `error: from "C" to "A"`},
	{name: "addresses", file: "1 A St,2 B St,5\n1 A St,3 C St,6\n2 B St,3 C St,7.5\n",
		want: "EXPLICIT '1 A St'[0 5 6] '2 B St'[5 0 7.5] '3 C St'[6 7.5 0]"},
	{name: "first distance missing", file: "from,to,km\nA,B,n/a\nA,C,6\nB,C,7\n", want: `error: line 2: "n/a"`},
	{name: "legs of a tour", file: "A,B,60,97\nB,C,39,70\nC,D,3,5\nD,A,4,4\n", want: "error: could be a list of edges"},
	{name: "no numbers", file: "A,B,5 km\nA,C,6 km\nB,C,7 km\n", want: "error: line 2"},
	{name: "city left out", file: "from,to,km\nA,B,5\n,C,6\nB,C,7\n", want: "error: line 3"},
	{name: "contradiction", file: "A,B,5\nA,C,6\nB,C,7\nA,B,9\n", want: "error: line 4: an earlier row"},
	{name: "no distances", file: "from,to\n1,2\n1,3\n2,3\n", want: "error: edges"},
	{name: "time windows", file: "x,y,start,end\n0,0,1,2\n1.5,-2,1,3\n3,4.25,2,3\n", want: plain},
	{name: "town and county", file: "York,York,1,2\nBath,Avon,3,4\nElm,Avon,5,6\n", want: "euclidean 'York'[1 2] 'Bath'[3 4] 'Elm'[5 6]"},
}

var rowsAndLines = []reading{
	{name: "labelled rows", file: "x,0,1.5,3\ny,0,-2,4.25\n", want: plain},
	{name: "under names", file: "Trip\ncity;a;b;c\nY;0;-2;4,25\nX;0;1,5;3\n", want: named},
	{name: "degrees", file: "name Bonn Lima Oslo\nlat 50.735 -12.05 60\nlon 7.1 -77.05 10\n", want: places + " 'Oslo'[60 10]"},
	{name: "assigned", file: "x = [0, 1.5, 3];\ny = [0, -2, 4.25];\n", want: plain},
	{name: "in JSON", file: "[[0,1.5,3,7],[0,-2,4.25,7]]", want: plain + " 4[7 7]", warning: "each column"},
	{name: "row too short", file: "x,0,1.5,3,5\ny,0,-2,4.25\n", want: "error: column 5"},
	{name: "line", file: "0 0 1.5 -2 3 4.25 output 1 3 2 1 \n", want: plain},
	{name: "set", file: "0 0 1.5 -2 3 4.25 output 1 3 2 1\n1 1 2 2 3 3 output 1 2 3 1\n", want: plain, warning: "2 instances"},
	{name: "beyond the set", file: "1 2 output 1 1\n", options: options{Sheet: "2"}, want: "error: from 1 to 1"},
	{name: "line in space", file: "0 0 0 1 1 1 2 2 2 3 3 3 output 1 2 3 4 1\n", want: "error: 12 coordinates"},
}

// legs writes the legs between three cities, by a format with the indices, the distance and the time.
func legs(format, betweenRows string) string {
	var rows []string
	for i, distances := range [][]float64{{0, 5, 6}, {5, 0, 7.5}, {6, 7.5, 0}} {
		var row []string
		for j, d := range distances {
			time := map[float64]int{5: 1, 6: 2, 7.5: 3}[d]
			row = append(row, strings.NewReplacer("FROM", fmt.Sprint(i), "TO", fmt.Sprint(j),
				"KM", fmt.Sprint(d), "MIN", fmt.Sprint(time)).Replace(format))
		}
		rows = append(rows, strings.Join(row, ","))
	}
	return strings.Join(rows, betweenRows)
}

var google = `{"destination_addresses":["A","B","C"],"origin_addresses":["A","B","C"],"rows":[{"elements":[` +
	legs(`{"distance":{"text":"1 km","value":KM},"duration":{"text":"1 min","value":MIN},"status":"OK"}`,
		`]},{"elements":[`) + `]}]}`

var replies = []reading{
	{name: "table service", options: options{Measure: "distances"}, want: matrix3,
		file: `{"code":"Ok","distances":[[` + legs("KM", "],[") + `]],"durations":[[` + legs("MIN", "],[") + `]],` +
			`"sources":[{"location":[7,50],"distance":4.2},{"location":[8,50],"distance":1},{"location":[9,50],"distance":2}]}`},
	{name: "member picked", options: options{Sheet: "distances"}, want: matrix3,
		file: `{"distances":[[` + legs("KM", "],[") + `]],"durations":[[` + legs("MIN", "],[") + `]]}`},
	{name: "null", file: `{"durations":[[0,5,null],[5,0,7],[6,7,0]],"sources":[{"name":""}]}`,
		want: "EXPLICIT 1[0 5 +Inf] 2[5 0 7] 3[6 7 0]", warning: "place 1 to place 3"},
	{name: "sources to targets", options: options{Measure: "distance"}, want: matrix3,
		file: `{"sources_to_targets":[[` + legs(`{"distance":KM,"time":MIN,"to_index":TO}`, "],[") + `]],"units":"kilometers"}`},
	{name: "indexed, in seconds", options: options{Measure: "duration"}, want: matrix3,
		file: "[" + legs(`{"originIndex":TO,"destinationIndex":FROM,"distanceMeters":MIN,"duration":"KMs"}`, ",") + "]"},
	{name: "indexed and nested", want: matrix3,
		file: `{"data":[` + legs(`{"originIndex":FROM,"destinationIndex":TO,"routeSummary":{"lengthInMeters":KM}}`, ",") + "]}"},
	{name: "flat", file: `{"matrix":{"numOrigins":3,"numDestinations":3,"distances":[` + legs("KM", ",") + "]}}", want: matrix3},
	{name: "no route", options: options{Measure: "distance"}, warning: "place 2 to place 3",
		file: strings.ReplaceAll(google, `{"distance":{"text":"1 km","value":7.5},`, "{"),
		want: "EXPLICIT 'A'[0 5 6] 'B'[5 0 +Inf] 'C'[6 +Inf 0]"},
	{name: "other destinations", file: strings.Replace(google, `"C"`, `"Z"`, 1), want: "error: same places"},
	{name: "not square", file: `{"durations":[[0,5,6],[5,0,7]],"sources":[{}]}`, want: "error: 2 origins"},
	{name: "square, but other places", file: `{"durations":[[9,5],[5,8]],"sources":[{}]}`, want: "error: same places"},
	{name: "vast claim", file: `[{"originIndex":9999,"destinationIndex":9999,"distance":0}]`, want: "error: lacks many"},
	{name: "map data", file: `{"elements":[{"lat":50.735,"lon":7.1},{"lat":-12.05,"lon":-77.05}]}`, want: unnamed},
}

func TestFirstAndLastRows(t *testing.T) { runAll(t, firstAndLastRows) }
func TestOtherMatrices(t *testing.T)    { runAll(t, otherMatrices) }
func TestEdgeLists(t *testing.T)        { runAll(t, edgeLists) }
func TestRowsAndLines(t *testing.T)     { runAll(t, rowsAndLines) }
func TestReplies(t *testing.T)          { runAll(t, replies) }

// The readers look closely only at the first rows, so each layout is tried with many more.
func TestLargeLayouts(t *testing.T) {
	const n = 150
	var names, square, lower, edges strings.Builder
	for i := range n {
		fmt.Fprintf(&names, "Town %d\n", i)
		var row []string
		for j := range n {
			row = append(row, fmt.Sprint(min(max(i-j, j-i), 1)*(1000+i*j)))
			if i < j {
				fmt.Fprintf(&edges, "T%d;T%d;%s\n", i, j, row[j])
			}
		}
		square.WriteString(strings.Join(row, ",") + "\n")
		lower.WriteString(strings.Join(row[:i], " ") + "\n")
	}
	want := read(square.String(), options{}).Fingerprint()
	for layout, file := range map[string]string{
		"names above": names.String() + square.String(), "triangle": lower.String(), "edges": edges.String(),
		"remarks": strings.ReplaceAll(square.String(), "\n", ",seen\n"),
	} {
		in := read(file, options{Warn: func(message string) { t.Errorf("%s: %s", layout, message) }})
		if in.Fingerprint() != want || layout == "names above" && in.Label(n-1).Name != "Town 149" {
			t.Errorf("%s: got %v, whose last city is %v", layout, in, in.Label(in.N()-1))
		}
	}
	const long = 10_000
	if in := read(strings.Repeat("0.5 0.25 ", long)+"output"+strings.Repeat(" 1", long+1), options{}); in.N() != long {
		t.Errorf("a long line has %d cities", in.N())
	}
}

func TestCitiesNamedByTheAlphabetAreNoHeaderOfAxes(t *testing.T) {
	file := strings.Join(strings.Split("ABCDEFGHIJKLMNOPQRSTUVWXYZ", ""), ",") + "\n" +
		strings.Repeat("1,", 25) + "3\n" + strings.Repeat("2,", 25) + "4\n"
	if got := describe(read(file, options{})); !strings.HasSuffix(got, "'X'[1 2] 'Y'[1 2] 'Z'[3 4]") {
		t.Errorf("got %s", got)
	}
}

func TestSummaries(t *testing.T) {
	for file, want := range map[string]string{
		"name,Lat,Lon,load\na,1,2,3\n": `read 1 city from f (lat in column "Lat", lon in column "Lon"; ` +
			`numbers not used in column "load"); metric haversine`,
		"1 0 0\n2 3 4\n":                   "read 2 cities from f (x in column 2, y in column 3); metric euclidean",
		"x,1,2,3\ny,4,5,6\n":               `read 3 cities from f (x in row "x", y in row "y"); metric euclidean`,
		"2\n9 3\n4 8 5\n":                  "read 4 cities from f (a triangle without its diagonal); metric tsplib, EXPLICIT",
		"a,b,km\nA,B,5\nA,C,6\nB,C,7\n":    `read 3 cities from f (a list of edges, with the distances in column "km"); metric tsplib, EXPLICIT`,
		head + nodes:                       "read 3 cities from f (TSPLIB); metric tsplib, EUC_2D",
		workbook("S", [][]any{{1.5, 2.5}}): `read 1 city from f (sheet "S", x in column 2, y in column 3); metric euclidean`,
	} {
		var got string
		must(tspio.Read(strings.NewReader(file), "f", options{Describe: func(summary string) { got += summary }}))
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestCorrectionsAreToldOnlyWhereTheyApply(t *testing.T) {
	for file, want := range map[string]string{
		"3 0\n" + halves:                      "first row",
		"M,5,6\n5,M,7\n6,7,M\n":               "diagonal",
		"2\n9 3\n4 8 5\n":                     "triangle",
		"1.0e+01 *\n" + halves:                "MATLAB",
		"x,y,rating\n0,0,good\n3,4,average\n": "last row",
		"A,B,5,1\nA,C,6,2\nB,C,7.5,3\n":       "edges",
		collection(`"crs":null,`, bonn, lima): "null crs",
		"name,x,y\na,1,2\nb,3,4\nTotal,4,6\n": "",
		",A,B,C\nA,x,5,6\nB,5,x,7\nC,6,7,x\n": "",
		"0,1\n2.5,3.5\n":                      "",
		halves:                                "",
	} {
		var got string
		_, _ = tspio.Read(strings.NewReader(file), "f", options{Corrected: func(what string) { got += what }})
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q tells %q, want %q", file, got, want)
		}
	}
}
