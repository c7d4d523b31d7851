s = sweep(swap(), uniform(60, 1), seeds = 2, population = 1, iterations = 21000, store = None)
for row in s.ert(gaps = [50, 10, 0]).to_csv().splitlines():
    print("=", row)
