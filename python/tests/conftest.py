import numpy as np
import pytest


@pytest.fixture
def cart():
    return dict(
        horizon=30,
        dynamics=dict(A=np.array([[1, 0.2], [0, 1]]), B=np.array([[0.02], [0.2]]), D=0.02),
        cost=dict(Q=1, R=1),
        initial=dict(mean=np.array([5, 0]), covariance=np.diag([0.25, 0.04])),
        terminal=dict(mean=[0, 0], covariance=0.01, relation="atMost"),
    )
