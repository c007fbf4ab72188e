"""The words that units are made of. Terms are written as in `vocabulary.py`. Times are in `duration_cells`."""

# By kind: the words for each size, in kilograms, metres, square metres and litres.
SIZES = {
    "mass": {
        1e-3: "g gr gram grams gramm gramme grammes gramo gramos 克",
        1.0: "kg kgs kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramo kilogramos 公斤 千克",
        1e3: "t to mt tn ton tons tonne tonnes tonnen tonnage tonelada toneladas tona tony 吨 噸 公吨 公噸",
        0.5: "斤",
        0.45359237: "lb lbs pound pounds",
        0.028349523125: "oz",
    },
    "length": {
        1e-3: "mm millimeter millimetre millimeters millimetres 毫米",
        1e-2: "cm 厘米",
        1.0: "m lm lfm mb mtr mtrs meter meters metre metres metro metros metr metry metrow laufmeter 米 公尺",
        1e3: "km kilometer kilometre kilometers kilometres 千米 公里",
        0.0254: "in inch inches",
        0.3048: "ft foot feet",
        0.9144: "yd yds yard yards",
    },
    "area": {1.0: "m2 qm sqm 平方米 平米 平方", 1e-4: "cm2", 1e-2: "dm2", 1e-6: "mm2", 0.09290304: "ft2 sqft"},
    "volume": {
        1e-3: "ml cm3 毫升",
        1.0: "l ltr dm3 liter liters litre litres litro litros litr litry litrow 升 公升",
        1e2: "hl",
        1e3: "m3 cbm 立方米 立方",
    },
    "piece": {
        1.0: """piece pieces pc pcs pce pces ea each item items part parts st stk stck stuck stueck teil teile
            pieza piezas pza pzas pz ud uds u szt sztuk sztuke sztuka sztuki 件 个 個 只 支 台 根""",
        12.0: "dozen doz dz dutzend douzaine docena 打",
    },
    # Whatever the order's quantity counts.
    "": {1.0: "unit units einheit me unite unites unidad unidades jednostke jm 单位 單位"},
}
# Things that are counted. An order's plain quantity is likely to count a THING, but not a PACK.
THINGS = {
    "sheet": "sheet sheets blatt bogen blech bleche tafel tafeln feuille feuilles hoja hojas arkusz arkuszy 片 张 張",
    "board": "board boards panel panels platte platten panneau panneaux plyta plyt 板 块 塊",
    "bottle": "bottle bottles flasche flaschen fl bouteille bouteilles botella botellas butelka butelek 瓶",
    "copy": "copy copies exemplar exemplare exemplaire exemplaires ejemplar ejemplares egz 份 本",
    "pair": "pair pairs paar paire paires pares 双 雙",
    "set": "set sets satz kit kits juego juegos kpl 套",
}
PACKS = {
    "pallet": "pallet pallets pal palette paletten palettes palet palets paleta palete palety 托 托盘 托盤",
    "box": "box boxes carton cartons ctn case cases karton kartons caisse caisses caja cajas 箱 盒",
    "bag": "bag bags sack sacks sacke sac sacs saco sacos worek workow 袋 包",
    "roll": "roll rolls reel reels coil coils rolle rollen rouleau rouleaux rollo rollos bobina bobinas rolka 卷",
    "cycle": "cycle cycles shot shots stroke strokes zyklus zyklen schuss hub hube ciclo ciclos golpes cykl 模 次",
    # An order is one batch, unless a column says otherwise.
    "batch": "batch batches lot lots load loads los lose charge chargen charges lote lotes partie partia 批 炉 爐",
    "gallon": "gal gallon gallons",  # of which there are two sizes
}
OTHERS = {
    # 'Per order' and 'per machine' both leave a time as it is.
    "order": """order orders job jobs wo op operation step stage machine station setup changeover run auftrag vorgang
        maschine arbeitsgang commande of poste pedido orden operacion maquina zlecenie operacje 单 單 订单 訂單 工序""",
    # Spans whose working hours the sheet does not give.
    "shift": """shift shifts d day days week weeks wk month schicht schichten tag tage woche monat equipe jour jours j
        semaine mois turno turnos dia dias semana mes zmiana zmiane zmiany dzien dobe tydzien 班 天 日 周 月""",
    "other": "% ° kw kwh mw mwh wh kva bar psi mpa kn nm um μm rpm hz db hrc",
}
TURNS = "r rev revs tr obr 转 轉"  # as in r/min
MULTIPLES = {
    1e2: "hundred hundert cent cien ciento sto 百",
    1e3: "k thousand thousands tsd tausend mille millier milliers mil millar miles tys 000 000s 千",
    1e4: "万 萬",
    1e6: "mio mln million millions millones",
}
PER = "/ per for pro je fur par por pour au na za 每"
SHORT_FORMS = {
    "uph": "units / h", "pph": "pcs / h", "jph": "units / h", "sph": "units / h", "bph": "units / h",
    "cph": "units / h", "upm": "units / min", "bpm": "units / min", "spm": "strokes / min", "tph": "t / h",
    "tpd": "t / day", "lph": "l / h", "lpm": "l / min", "fpm": "ft / min", "mpm": "m / min", "kpcs": "k pcs",
    "stundenleistung": "units / h",
    "tstk": "k pcs", "kt": "k t", "时产": "units / h", "时产量": "units / h", "班产": "units / shift",
    "班产量": "units / shift", "日产": "units / day", "日产量": "units / day",
}  # fmt: skip
# Headers of columns that say how many pieces make one of the PACKS.
PACK_SIZES = {
    "batch": "batch_size lot_size load_size losgrosse losgroesse chargengrosse taille_de_lot tamano_de_lote 批量",
    "cycle": "cavities cavity no_of_cavities kavitaten nester empreintes cavidades 穴数 模穴 模穴数 穴數 模穴數",
}
# What a rate is called.
RATES = """
rate rates run_rate speed output throughput capacity production productivity leistung ausbringung durchsatz
geschwindigkeit kapazitat cadence debit vitesse capacite rendement velocidad rendimiento capacidad produccion ritmo
cadencia wydajnosc predkosc 产能 產能 产量 產量 速度 速率 效率"""
# What an order's amount is called, if it is no count.
AMOUNTS = """
weight mass length area surface volume gewicht masse lange laenge flache volumen poids longueur peso longitud largo
superficie waga masa dlugosc powierzchnia objetosc 重量 长度 長度 面积 面積 体积 體積"""
OF_ONE_PIECE = """
each unit_weight unit_length piece_weight part_weight piece_length part_length stuckgewicht stueckgewicht einzelgewicht
unitaire unitario jednostkowa 单重 單重 单件 單件"""
OTHER_SIZES = """
width thickness diameter dia height depth gauge breite dicke starke durchmesser hohe largeur epaisseur diametre hauteur
ancho espesor diametro altura szerokosc grubosc srednica wysokosc 宽 寬 厚 直径 直徑 高度"""
# Headers of columns that give the unit of the quantity, and the amount that a price is for.
QUANTITY_UNITS = """
unit units uom um u_m unit_of_measure base_unit order_unit sales_unit qty_unit quantity_unit me meins bme einheit
mengeneinheit basismengeneinheit unite unite_de_mesure unidad unidad_de_medida ud jm j_m jednostka jednostka_miary
单位 單位 计量单位 計量單位 数量单位"""
PRICE_UNITS = """
price_unit pricing_unit price_per price_basis price_base price_qty price_quantity price_uom per pe peinh kpein
preiseinheit preis_pro preis_je preisbasis pro je unite_de_prix base_de_prix prix_par par unidad_de_precio precio_por
por jednostka_ceny jednostka_cenowa cena_za za 价格单位 價格單位 计价单位 計價單位 每"""
