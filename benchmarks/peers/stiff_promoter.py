"""One log-likelihood of the stiff promoter by SciPy's BDF, with a sparse Jacobian. The argument is the data."""

import json
import sys
import time
from typing import Any

import numpy as np
from scipy import integrate, sparse
from scipy.sparse.linalg import spsolve


def main() -> None:
    times, counts = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T
    size = int(1.2 * counts.max())
    promoter, molecules = sparse.identity(3), sparse.identity(size)
    birth = sparse.diags([-np.append(np.ones(size - 1), 0), np.ones(size - 1)], [0, -1])
    death = sparse.diags([-np.arange(size, dtype=float), np.arange(1.0, size)], [0, 1])
    slow = sparse.kron(molecules, [[-60, 0, 0], [60, -0.5, 1.2], [0, 0.5, -1.2]])
    slow += sparse.kron(birth, np.diag([0.05, 0.05, 50.05])) + 0.25 * sparse.kron(death, promoter)
    slow, closing = slow.tocsc(), sparse.kron(molecules, [[0, 1, 0], [0, -1, 0], [0, 0, 0]]).tocsc()

    def shut(t: float) -> float:
        s = max(t - 2.7, 0)
        return max(0, 1e5 * (1 - 4 * (s / (s + 0.05)) ** 3 / (1 + (s / 8) ** 6)))

    def generator(t: float, _: Any = None) -> Any:
        return slow + shut(t) * closing

    start = time.process_time()
    rest = spsolve(1e-10 * sparse.identity(3 * size, format="csc") - generator(0), np.ones(3 * size))
    later = np.unique(np.maximum(times, 2.7))
    course = integrate.solve_ivp(
        lambda t, p: slow @ p + shut(t) * (closing @ p),
        (later[0], later[-1]),
        rest / rest.sum(),
        "BDF",
        later,
        jac=generator,
        rtol=1e-5,
        atol=1e-10,
    ).y.reshape(size, 3, -1)
    loglik = np.log(course.sum(axis=1)[counts.astype(int), np.searchsorted(later, times)]).sum()
    print(json.dumps({"cpu_seconds": time.process_time() - start, "loglik": loglik}))


if __name__ == "__main__":
    main()
