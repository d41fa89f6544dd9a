# polynomial: p = 2, n = 12
R.<x1,x2,x3,x4,x5,x6,x7,x8,x9,x10,x11,x12> = PolynomialRing(GF(2))
poly1 = R(0)
poly1 += x1*x2*x3 + x2 + x10 + 1
# polynomial: p = 5, n = 3
R.<x1,x2,x3> = PolynomialRing(GF(5))
poly2 = R(0)
poly2 += 2*x1^2*x2 + x3 + 4
# polynomial: p = 2, n = 2
# Values are modulo 1, with each variable 0 or 1.
R.<x1,x2> = PolynomialRing(QQ)
poly3 = R(0)
poly3 += x1*x2/4 + 3*x1/8 + 1/2
# polynomial: p = 2, n = 4, variables from 0
R.<a0,a1,a2,a3> = PolynomialRing(GF(2))
poly4 = R(0)
poly4 += a1*a2
# polynomial: p = 3, n = 2
R.<x1,x2> = PolynomialRing(GF(3))
poly5 = R(0)
poly5 += 0
