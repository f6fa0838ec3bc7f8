def verify(situations, method):
    raise NotImplementedError
