import fjsp


def Fragile(run, size=10):
    if size == 30:
        raise ValueError("too large")
    return run.start(fjsp.with_parameters(fjsp.GA, ga_population=size))
