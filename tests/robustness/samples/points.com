fem import data;points field
fem list data
