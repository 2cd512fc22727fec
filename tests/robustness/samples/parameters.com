fem define parameters;r;parameters
fem list parameters
