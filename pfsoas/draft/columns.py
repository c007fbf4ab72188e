"""Every table, column and setting of the clean form, each declared once.

Reading, respelling, header recognition, the editors, bulk edits, the case workbook and the comparison of inputs all
work from these declarations. See "Adding a column" in docs/formats.md.
"""

from __future__ import annotations

from dataclasses import replace

from pfsoas.draft.column_kinds import Column, Kind, TableForm
from pfsoas.language import Text, phrase

KW, HOURS, H = phrase("kW"), phrase("hours"), phrase("h")

# fmt: off
ORDERS = TableForm(
    phrase("Orders"),
    Column("order", Kind.TEXT, phrase("Order"), phrase("Its name or number."), needed=True, field="name", common=True,
           synonyms="""
           order orders job jobs lot lots batch task tasks wo po so work_order production_order sales_order
           shop_order customer_order manufacturing_order purchase_order workpiece ticket mo prod_order jobnum
           ordernum workorder auftrag auftrage auftraege auftragsnummer auftragsnr auftrags fertigungsauftrag
           kundenauftrag bestellung bestellnummer los losnummer charge chargennummer fa fauf betriebsauftrag
           produktionsauftrag commande commandes ordre ordre_de_fabrication travail travaux tache taches pedido
           pedidos orden ordenes orden_de_trabajo orden_de_produccion orden_de_fabricacion trabajo trabajos tarea
           tareas lote lotes tarefa ot zlecenie zlecenia zlecenie_produkcyjne zamowienie zamowienia zadanie
           zadania partia partii zp 订单 訂單 工单 工單 工件 作业 作業 任务 任務 批次 批 单 單 生产订单 生產訂單
           销售订单 銷售訂單 製令 工作 製令單 制令单 生产工单 生產工單 工令 派工单 派工單 合同
           生产单 生產單 auftr"""),
    Column("revenue", Kind.MONEY, phrase("Revenue"), phrase("What the order earns if it is on time."),
           needed=True, common=True,
           synonyms="""
           value order_value net_value sales amount income profit price total_price total_value total_amount
           turnover ext_price extended_price line_total order_total sales_value utilidad montant_ht total_ht ca_ht
           wert auftragswert nettowert preis nettopreis verkaufspreis vk_preis gesamtpreis betrag ertrag gewinn
           selling_price sales_price prix_de_vente precio_de_venta cena_sprzedazy
           valeur montant prix ca prix_total
           quoted quoted_price
           facturacion valor importe precio precio_total monto beneficio ganancia venta wartosc wartosc_zamowienia
           wartosc_zlecenia cena kwota zysk 价格 價格 总价 總價 价值 價值 利润 利潤 售价 售價""",
           keywords="""
           revenue revenues umsatz erlos erloes revenu revenus recette chiffre_d_affaires ingreso ingresos
           przychod przychody 收入 收益 金额 金額 营收 營收 销售额 銷售額"""),
    Column("release", Kind.TIME, phrase("Release"), phrase("The order cannot start earlier."), default="0", common=True,
           synonyms="""
           release released r rj ri ready arrival available earliest start_date available_from freigabe
           verfugbar_ab starttermin disponibilite arrivee llegada liberacion disponible dostepnosc gotowosc""",
           keywords="""
           release_date release_dates release_time releasedate releasetime ready_time ready_date arrival_time
           arrival_date earliest_start available_time freigabedatum freigabetermin fruhester fruehester
           date_de_disponibilite date_d_arrivee au_plus_tot fecha_de_liberacion fecha_de_llegada tiempo_de_llegada
           fecha_de_disponibilidad data_dostepnosci czas_dostepnosci czas_przybycia najwczesniejszy 释放 釋放 到达
           到達 最早 投放 下达 下達"""),
    Column("due", Kind.END, phrase("Due"), phrase("After this the order pays a penalty."), needed=True, common=True,
           synonyms="""
           dd dj di ship_by delivery promised ship_date required_date required_by need_date needed_by target_date
           requested_date eckendtermin eckende bedarfstermin kundentermin solltermin date_souhaitee date_de_besoin
           despatch dispatch despatch_date dispatch_date versanddatum versandtermin livrer_le expedition
           despatch_by data_wysylki
           termin delai livraison entrega plazo dostawa 期限""",
           keywords="""
           due duedate duedates duetime delivery_date delivery_time promise_date promised_date liefertermin
           lieferdatum fallig faellig falligkeit faelligkeit falligkeitsdatum faelligkeitsdatum wunschtermin
           fertigstellungstermin echeance date_de_livraison date_livraison fecha_de_entrega fecha_entrega
           plazo_de_entrega tiempo_de_entrega de_entrega f_entrega compromiso promised 预交 預交 需求日期
           vencimiento termin_realizacji termin_dostawy termin_wykonania data_dostawy data_realizacji 交期 交货
           交貨 交付 到期 计划完工日期 計劃完工日期 要求完成 要求完工"""),
    Column("deadline", Kind.END, phrase("Deadline"), phrase("An order that cannot be complete by then is rejected."),
           needed=True, common=True,
           synonyms="latest frist 最晚 最迟 最遲",
           keywords="""
           deadline deadlines latest_date latest_delivery latest_finish latest_completion latest_due hard_due
           cancel_date endtermin spatester spaetester spatestens date_limite date_butoir fecha_limite plazo_maximo
           ostateczny nieprzekraczalny 截止 最后期限 最後期限 最晚 最迟 最遲"""),
    Column("penalty_per_hour", Kind.MONEY, phrase("Penalty per hour"),
           phrase("Empty: the revenue is lost evenly from due time to deadline."), common=True,
           keywords="""
           penalty penalties late_fee tardiness_cost lateness_cost delay_cost strafe vertragsstrafe
           konventionalstrafe verzugskosten verzugsstrafe strafkosten ponale penalite penalites penalizacion
           penalidad multa kara kary 罚 罰 违约金 違約金"""),
    Column("energy_factor", Kind.AMOUNT, phrase("Energy factor"),
           phrase("Multiplies the machines' running power. Empty means 1."), default="1", common=True,
           keywords="""
           energy_factor power_multiplier energiefaktor facteur_energie facteur_d_energie facteur_energetique
           factor_de_energia factor_energetico wspolczynnik_energii 能耗系数 能耗係數 能耗因子"""),
    Column("family", Kind.TEXT, phrase("Family"), phrase("Changeovers are set between families, on the Plant page."),
           common=True,
           synonyms="""
           group type category class color colour product_type job_type order_type part_type product_group
           setup_group gruppe typ art farbe produktgruppe warengruppe rustgruppe kategorie groupe categorie
           couleur grupo tipo categoria grupa rodzaj kategoria kolor 类型 類型 类别 類別 族 系列 颜色 顏色
           产品类型 產品類型 产品类别 產品類別""",
           keywords="family familie produktfamilie rustfamilie famille familia rodzina 产品族 產品族 家族"),
    Column("required", Kind.FLAG, phrase("Required"), phrase("The order must be accepted, even at a loss."),
           default="no", common=True,
           synonyms="""
           required mandatory must firm must_accept pflicht muss verbindlich pflichtauftrag obligatoire ferme
           obligatorio obligatoria wymagane obowiazkowe 必须 必須 必接 必选 必選 是否必须 是否必須 是否必接"""),
    Column("cost", Kind.MONEY, phrase("Material cost"),
           phrase("What the whole order's material costs. It is saved if the order is rejected."), default="0", since=2,
           synonyms="""
           material_cost material_costs materials_cost materialkosten cout_matiere cout_matieres costo_material
           coste_material koszt_materialu koszt_materialow 材料成本 材料费 材料費 物料成本"""),
    Column("promised", Kind.END, phrase("Promised"),
           phrase("The date that the customer has been given. The order is then always accepted, "
                  "and pays its penalty from this time."), since=2),
    Column("product", Kind.TEXT, phrase("Product"), phrase("What is made. It is only shown, and changes no plan."),
           since=2),
    Column("quantity", Kind.TEXT, phrase("Quantity"),
           phrase("It is only shown, and changes no plan: the hours and the revenue are those of the whole order."),
           since=2),
    Column("customer", Kind.TEXT, phrase("Customer"), phrase("Whom it is for. It is only shown, and changes no plan."),
           since=2,
           synonyms="""
           customers customerid customername client cust custname sold_to sold_to_party ship_to bill_to end_customer
           kunde kunden kundenname kundennummer kundennr kd_nr kdnr auftraggeber besteller debitor endkunde
           donneur_d_ordre raison_sociale cliente razon_social klient klienta kontrahent kontrahenta odbiorca
           zamawiajacy zleceniodawca 客户 客戶 顾客 顧客 客户简称 客戶簡稱"""),
    Column("remarks", Kind.TEXT, phrase("Remarks"),
           phrase("For the shop floor. They are only shown, and change no plan."), since=2,
           synonyms="""
           remark note notes comment comments memo instructions bemerkung bemerkungen anmerkung anmerkungen hinweis
           hinweise kommentar notiz notizen remarque remarques commentaire commentaires observation observations
           observacion observaciones comentario comentarios nota notas uwaga uwagi komentarz notatka notatki
           备注 備註 附注 附註 说明 說明"""),
)
MACHINES = TableForm(
    phrase("Machines"),
    Column("machine", Kind.TEXT, phrase("Machine"), phrase("Orders visit the machines from top to bottom."),
           needed=True, field="name", common=True),
    Column("running_kw", Kind.AMOUNT, phrase("Running power"), phrase("Power while it works."),
           unit=KW, needed=True, common=True),
    Column("idle_kw", Kind.AMOUNT, phrase("Idle power"), phrase("Power while it is open and waits between two orders."),
           unit=KW, default="0", common=True),
    Column("can_pause", Kind.FLAG, phrase("Can pause"), phrase("Work may stop at closing time and resume at opening."),
           default="no", common=True),
    Column("stage", Kind.TEXT, phrase("Stage"),
           phrase("Machines of one stage work side by side, and an order uses one of them. "
                  "Empty: the machine is a stage of its own."), since=2),
    Column("speed", Kind.AMOUNT, phrase("Speed"),
           phrase("At 2 it needs half of an order's hours, at 0.5 twice as long. Empty means 1."),
           default="1", since=2),
    Column("min_wait_hours", Kind.HOURS, phrase("Shortest wait"),
           phrase("From the end of an order's previous operation to its start here, as for transport or cooling."),
           unit=H, default="0", field="min_wait", since=2),
    Column("max_wait_hours", Kind.HOURS, phrase("Longest wait"),
           phrase("From the end of an order's previous operation to its start here, as for hot steel or dough. "
                  "0 allows no waiting. Empty sets no limit."),
           unit=H, field="max_wait", since=2),
    Column("warmup_hours", Kind.HOURS, phrase("Warm-up"),
           phrase("How long it heats before it can work. It then draws its idle power until the plan switches it off. "
                  "0 lets it be switched on at once. Empty: it needs none, and is never switched off between orders."),
           unit=H, field="warmup", since=2),
    Column("warmup_kw", Kind.AMOUNT, phrase("Warm-up power"), phrase("Empty means its running power."),
           unit=KW, since=2),
    Column("family", Kind.TEXT, phrase("Set up for"),
           phrase("The family for which it is set up when the plan starts. "
                  "Empty: its first order needs no changeover."), since=2),
    Column("warm", Kind.FLAG, phrase("Warm"), phrase("It is on when the plan starts, and needs no warm-up."),
           default="no", since=2),
)

FROM = Column("from", Kind.TIME_OF_DAY, phrase("From"), phrase("A time of day, such as 22:00."),
              needed=True, common=True)
TO = Column("to", Kind.TIME_OF_DAY, phrase("To"), phrase("It may be 24:00, or lie past midnight."),
            needed=True, common=True)
DAYS = Column("days", Kind.DAYS, phrase("Days"), phrase("Such as Mon-Fri or Sat Sun. Empty means every day."),
              common=True)
MONTHS = Column("months", Kind.MONTHS, phrase("Months"), phrase("Such as 12-1 7-8. Empty means all year."), common=True)
PRICE = Column("price", Kind.PRICE, phrase("Price/kWh"), phrase("It may be zero or negative."),
               needed=True, common=True)

TARIFF = TableForm(
    phrase("Tariff"), FROM, TO, PRICE,
    Column("period", Kind.TEXT, phrase("Name"), phrase("Such as peak or night."), common=True),
    DAYS, MONTHS,
)
PRICE_SERIES = TableForm(
    TARIFF.title,
    Column("start", Kind.TIME, phrase("From"), phrase("The price holds until the next row."), needed=True, common=True),
    PRICE,
)
SHIFTS = TableForm(
    phrase("Shifts"),
    Column("machine", Kind.MACHINE, phrase("Machine"), phrase("Empty: every machine that has no rows of its own."),
           common=True),
    FROM, TO, DAYS,
    Column("extra_per_hour", Kind.MONEY, phrase("Extra pay per hour"),
           phrase("What each hour that a machine works in this shift costs extra, such as night pay. "
                  "Where shifts overlap, the highest counts."),
           default="0", since=2),
)
DOWNTIME = TableForm(
    phrase("Holidays and maintenance"),
    Column("machine", Kind.MACHINE, phrase("Machine"), phrase("Empty: the whole plant."), common=True),
    Column("from", Kind.TIME, phrase("From"), needed=True, field="start", common=True),
    Column("to", Kind.END, phrase("To"), needed=True, field="end", common=True),
)
CHANGEOVERS = TableForm(
    phrase("Changeovers"),
    Column("machine", Kind.MACHINE, phrase("Machine"), needed=True, common=True),
    Column("from_family", Kind.TEXT, phrase("From family"), common=True),
    Column("to_family", Kind.TEXT, phrase("To family"), common=True),
    Column("hours", Kind.HOURS, phrase("Hours"), needed=True, common=True),
)

# In the site's tables, a row without hours covers the whole day.
ANY_FROM = Column("from", Kind.TIME_OF_DAY, FROM.label, phrase("A time of day, such as 22:00. Empty means 00:00."),
                  default="00:00", common=True)
ANY_TO = Column("to", Kind.TIME_OF_DAY, TO.label, phrase("It may lie past midnight. Empty means 24:00."),
                default="24:00", common=True)
POWER_START = Column("start", Kind.TIME, FROM.label, phrase("The power holds until the next row."),
                     needed=True, common=True)
LOAD_KW = Column("load_kw", Kind.AMOUNT, phrase("Other load"),
                 phrase("What the site draws besides the machines of this plan."),
                 unit=KW, default="0", common=True, since=2)
SOLAR_KW = Column("solar_kw", Kind.AMOUNT, phrase("Solar power"), phrase("What the site's own panels produce."),
                  unit=KW, default="0", common=True, since=2)

SITE = TableForm(phrase("Site load"), ANY_FROM, ANY_TO, LOAD_KW, replace(SOLAR_KW, common=False), DAYS, MONTHS)
SITE_SERIES = TableForm(SITE.title, POWER_START, LOAD_KW, SITE.columns["solar_kw"])
SOLAR = TableForm(SOLAR_KW.label, ANY_FROM, ANY_TO, SOLAR_KW, DAYS, MONTHS)
SOLAR_SERIES = TableForm(SOLAR.title, POWER_START, SOLAR_KW)
DEMAND = TableForm(
    phrase("Demand charges and power limits"),
    Column("per_kw", Kind.MONEY, phrase("Charge per kW"),
           phrase("What you pay for each kW of the billing period's highest demand in these hours."),
           default="0", common=True, since=2),
    Column("paid_kw", Kind.AMOUNT, phrase("Paid for anyway"),
           phrase("The billing period's highest demand so far, or the contracted demand. "
                  "A plan is charged only for what it adds above that."),
           unit=KW, default="0", common=True, since=2),
    Column("limit_kw", Kind.AMOUNT, phrase("Limit"),
           phrase("The whole site's demand must stay within this. Empty sets no limit."),
           unit=KW, common=True, since=2),
    ANY_FROM, ANY_TO, DAYS, MONTHS,
)
OF_ORDER = Column("order", Kind.TEXT, phrase("Order"), needed=True, common=True, since=2)
ON_MACHINE = Column("machine", Kind.MACHINE, phrase("Machine"), needed=True, common=True, since=2)
PROGRESS = TableForm(
    phrase("Progress"), OF_ORDER, ON_MACHINE,
    Column("end", Kind.TIME, phrase("Done at"), phrase("Empty: as the plan starts, unless it has hours left."),
           default="0", common=True, since=2),
    Column("hours_left", Kind.HOURS, phrase("Hours left"), phrase("Only for work that is still running."),
           common=True, since=2),
)
PLANNED = TableForm(
    phrase("Known plan"), OF_ORDER, ON_MACHINE,
    Column("start", Kind.TIME, phrase("Start"), phrase("Empty: only the machine is known."), common=True, since=2),
    Column("pinned", Kind.FLAG, phrase("Pinned"), phrase("Every plan keeps this machine and start."),
           default="no", common=True, since=2),
    Column("warm_up", Kind.FLAG, phrase("Warm-up before it"), phrase("It binds nothing: the search starts from it."),
           default="no", since=2),
)
CASE_SETTINGS = TableForm(
    phrase("Settings"),
    Column("start", Kind.MOMENT, phrase("Plan starts"),
           phrase("Nothing runs before this local time. Times given in hours count from here."),
           needed=True, common=True),
    Column("timezone", Kind.ZONE, phrase("Time zone of the plant"), needed=True, common=True),
    Column("currency", Kind.TEXT, phrase("Currency"), common=True),
    Column("max_slide_hours", Kind.HOURS, phrase("Longest slide"),
           phrase("How much later than due the plan may promise an order, without a penalty. Deadlines still hold."),
           unit=HOURS, default="0", field="max_slide", common=True),
    Column("slide_cost_per_hour", Kind.MONEY, phrase("Cost per hour of slide"),
           phrase("What it costs you to promise an hour later than due, once for the whole plan."),
           default="0", common=True),
    Column("surcharge_per_kwh", Kind.PRICE, phrase("Surcharge per kWh"),
           phrase("Grid fees, levies and taxes that the prices leave out. It is added to every price."),
           default="0", common=True),
    Column("price_currency", Kind.TEXT, phrase("Currency of the prices"),
           phrase("It is only compared with the case's currency. Nothing is converted."), common=True),
    Column("overtaking", Kind.FLAG, phrase("Orders may overtake each other"),
           phrase("Each machine may then take the orders in a sequence of its own. "
                  "That is always so once a stage has several machines."),
           default="no", since=2),
    Column("demand_minutes", Kind.AMOUNT, phrase("Demand interval"),
           phrase("Demand is the meter's mean power over each interval of this length. Empty means 15."),
           unit=phrase("minutes"), default="15", since=2),
    Column("feed_in_per_kwh", Kind.PRICE, phrase("Feed-in rate per kWh"),
           phrase("What you are paid for solar power that the site does not use."), default="0", since=2),
    Column("cost_per_move", Kind.MONEY, phrase("Cost per move"),
           phrase("What it costs you to give an operation of the confirmed plan another start or machine. "
                  "It keeps a new plan from changing for a small gain."),
           default="0", since=2),
    Column("confirmed_defaults", Kind.TEXT, phrase("Confirmed as right"),
           phrase("What needs no entry, among 'hours' (work goes on around the clock), 'dates' and 'revenues'. "
                  "It changes no plan."), since=2),
)
# fmt: on

TABLES = {
    "orders": ORDERS,
    "machines": MACHINES,
    "tariff": TARIFF,
    "shifts": SHIFTS,
    "downtime": DOWNTIME,
    "changeovers": CHANGEOVERS,
    "site": SITE,
    "solar": SOLAR,
    "demand": DEMAND,
    "progress": PROGRESS,
    "planned": PLANNED,
}
# The second form of some tables, with a row for each start in the place of hours that recur.
SERIES = {"tariff": PRICE_SERIES, "site": SITE_SERIES, "solar": SOLAR_SERIES}
# The tables of the site's power, with their columns of kW.
POWER_TABLES = {"site": ("load_kw", "solar_kw"), "solar": ("solar_kw",)}
# A planner's own sheet may have the name of one of these tables. It is that table only with one of these columns.
SITE_TABLES = POWER_TABLES | {"demand": ("per_kw", "paid_kw", "limit_kw")}
# The tables of a line that is already running, with the columns that a planner's own sheet of that name hardly has.
RUNNING_TABLES = {"progress": ("hours_left",), "planned": ("pinned", "warm_up")}
# The columns of the orders that are only shown to people. No plan depends on them.
ORDER_TEXTS = ("product", "quantity", "customer", "remarks")
# The columns that say how a machine stands when the plan starts. The others describe the machine itself.
MACHINE_STATE = ("family", "warm")
# The settings that belong to the prices, and are entered on the Tariff page.
TARIFF_SETTINGS = ("surcharge_per_kwh", "price_currency")
# Those that belong to the site, and are entered there too.
SITE_SETTINGS = ("demand_minutes", "feed_in_per_kwh")
# And those that are entered on the Plant page.
PLANT_SETTINGS = ("overtaking",)


def columns_of(part: str) -> dict[str, Column]:
    """Of a table, or of 'settings'. Where a table has two forms, those of both."""
    if part == "settings":
        return CASE_SETTINGS.columns
    return TABLES[part].columns | (SERIES[part].columns if part in SERIES else {})


def source_title(source: str) -> Text:
    """A table's source as the user knows it: the file's name, or the title of a table that was typed in."""
    return TABLES[source].title if source in TABLES else source
