library(testthat)
library(tellipsoid)

test_check("tellipsoid")
