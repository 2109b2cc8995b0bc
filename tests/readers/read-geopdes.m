% Prints points of each patch of a GeoPDEs file as the nurbs package evaluates them: number,
% parameters, x, y, z.
source (fullfile (fileparts (mfilename ("fullpath")), "load-geopdes.m"));
for patch = 1:numel (patches)
  nurbs = patches(patch);
  knots = nurbs.knots;
  if (directions == 1)
    knots = {knots};
  end
  shares = [0, 0.07, 0.31, 0.53, 0.78, 0.96, 1];
  for i = 1:numel (shares)
    t = zeros (directions, 1);
    for d = 1:directions
      share = shares(mod (i * d, numel (shares)) + 1);
      t(d) = (1 - share) * knots{d}(1) + share * knots{d}(end);
    end
    printf ("%.17g ", patch - 1, t, nrbeval (nurbs, t));
    printf ("\n");
  end
end
