fem read matrix;matrix
fem list matrix GK,GR sparsity_pattern values
fem solve
