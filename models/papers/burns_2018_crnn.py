"""The CRNN of Burns et al. 2018. It is for comparison only, and needs PyTorch.

The layers are those of the paper's Figure 2, except that PyTorch's LSTM has a smooth sigmoid in
its gates where the paper's had a hard one.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

FILTERS, KERNEL, UNITS = 128, 7, 100
DROPOUT, DENSE_L2 = 0.1, 0.01
# The paper took 1,800 steps, in 100 epochs of batches of 1,024. At this size, 30 epochs of ten
# people take about as many.
BATCH = 128


class Crnn(nn.Module):  # type: ignore[misc]  # PyTorch is optional, so its types are not read
    def __init__(self, readings: int, classes: int) -> None:
        super().__init__()
        self.convolutions = nn.Sequential(
            nn.Conv1d(readings, FILTERS, KERNEL), nn.ReLU(), nn.MaxPool1d(2),
            nn.Conv1d(FILTERS, FILTERS, KERNEL), nn.ReLU(), nn.MaxPool1d(2),
            nn.Dropout1d(DROPOUT),  # Keras drops a channel of an LSTM's input for a whole window
        )  # fmt: skip
        self.memory = nn.LSTM(FILTERS, UNITS, num_layers=2, dropout=DROPOUT, batch_first=True)
        self.dense = nn.Linear(UNITS, classes)
        # The paper used Keras, so the weights start as Keras starts them.
        for name, weights in self.named_parameters():
            if "bias" in name:
                nn.init.zeros_(weights)
            else:
                (nn.init.orthogonal_ if "weight_hh" in name else nn.init.xavier_uniform_)(weights)
            if "bias_ih" in name:
                nn.init.ones_(weights[UNITS : 2 * UNITS])  # the forget gate

    def forward(self, windows: Any) -> Any:
        found = self.convolutions(windows.transpose(1, 2)).transpose(1, 2)
        return self.dense(self.memory(found)[0][:, -1])


def each_epoch(
    windows: NDArray[Any], label: NDArray[np.int_], unseen: NDArray[Any], epochs: int, seed: int
) -> Iterator[tuple[float, NDArray[np.int_]]]:
    """The training loss, and the labels given to `unseen`. Windows are rows by six readings."""
    torch.manual_seed(seed)
    network = Crnn(windows.shape[2], int(label.max()) + 1)
    mean, sd = windows.mean(axis=(0, 1)), windows.std(axis=(0, 1))
    x, x_unseen = (torch.tensor((w - mean) / sd, dtype=torch.float32) for w in (windows, unseen))
    y, optimiser = torch.tensor(label), torch.optim.Adam(network.parameters())
    # Small batches are noisy, so the steps shrink until the last epoch has settled.
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, epochs)
    for _ in range(epochs):
        network.train()
        total = 0.0
        for batch in torch.randperm(len(x)).split(BATCH):
            optimiser.zero_grad()
            loss = nn.functional.cross_entropy(network(x[batch]), y[batch])
            (loss + DENSE_L2 * network.dense.weight.square().sum()).backward()
            optimiser.step()
            total += loss.item() * len(batch)
        schedule.step()
        network.eval()
        with torch.no_grad():
            said = torch.cat([network(batch).argmax(dim=1) for batch in x_unseen.split(BATCH)])
        yield total / len(x), said.numpy()
