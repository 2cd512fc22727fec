fem import matrix;market
fem import matrix;market.load
fem list matrix GK,GR sparsity_pattern values
fem solve
