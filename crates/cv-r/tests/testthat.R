testthat::test_check("creditvalidation")
