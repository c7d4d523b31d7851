"""Reads cases as JSON and writes what SciPy makes of each."""
import json
import math
import sys
import warnings

import numpy as np
import scipy
from scipy import stats

warnings.simplefilter("ignore")


def wilcoxon(a, b):
    # Later versions choose their method otherwise where differences tie or are zero.
    sizes = np.abs(np.subtract(a, b))
    plain = sizes.all() and len(set(sizes)) == len(sizes)
    if not sizes.any() or not (plain or len(a) > 50 or scipy.__version__.startswith("1.10.")):
        return [math.nan]
    return stats.wilcoxon(a, b)


FUNCTIONS = {
    "mann_whitney": stats.mannwhitneyu,
    "wilcoxon": wilcoxon,
    "friedman": stats.friedmanchisquare,
    "describe": lambda a: [np.mean(a), np.std(a, ddof=1), np.median(a), np.quantile(a, 0.3)],
    "chi_square": lambda a: [stats.chi2.sf(*a)],
    "range": lambda a: [stats.studentized_range.ppf(*a, np.inf)],
}

answers = [[float(x) for x in FUNCTIONS[case["Name"]](*case["Samples"])] for case in json.load(sys.stdin)]
json.dump([None if any(map(math.isnan, answer)) else answer for answer in answers], sys.stdout)
