"""Carbon as C or as CO2. The equations and the wording both convert by these."""

C_G_MOL = 12
CO2_G_MOL = 44
CO2_PER_C = CO2_G_MOL / C_G_MOL
C_PER_CO2 = C_G_MOL / CO2_G_MOL
