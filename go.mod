module example.com/milkrun

go 1.26
