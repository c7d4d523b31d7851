rivals = {"ifa": presets.ifa(), "acs": recipes.acs()}
study = sweep(rivals, instance("oliver30"), seeds = 5, population = 6, iterations = 3, store = None)
tables = {
    "runs": study.filter(seed = 1),
    "summary": study.summary(),
    "ert": study.ert(gaps = [5]),
    "pairs": study.compare().pairs,
}
print(json.dumps({name: json.loads(table.to_json()) for name, table in tables.items()}))
