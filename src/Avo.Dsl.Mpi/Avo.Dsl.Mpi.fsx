module AvoRanks

// Under mpirun or srun, a script's pipelines spread over the ranks. Otherwise this does nothing.
try
    Avo.Mpi.JoinIfLaunched()
with :? Avo.Core.AvoException as error ->
    stderr.WriteLine error.Message
    exit 2
